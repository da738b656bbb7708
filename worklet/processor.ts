import { PROCESSOR_NAME } from "./messages.ts";
import { Processor, registerProcessor } from "./processor-class.ts";

registerProcessor(PROCESSOR_NAME, Processor);
