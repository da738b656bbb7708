import type { Midi, Track } from "@tonejs/midi";
import type { Note } from "../wasm/learn.ts";
import type { MidiEvent } from "../wasm/render-options.ts";
import { warn } from "./command.ts";
import { readAs } from "./files.ts";

const NOTE_OFF = 0x80;
const NOTE_ON = 0x90;
const CONTROL_CHANGE = 0xb0;
const PITCH_BEND = 0xe0;
const DRUM_CHANNEL = 9;
const END_OF_TRACK = Buffer.of(0xff, 0x2f, 0);
const HEADER_BYTES = 14;
/** Notes that begin within a sixteenth of a beat were meant to begin together. */
const STEPS_PER_BEAT = 8;

export const isMidi = (bytes: Buffer): boolean => bytes.toString("latin1", 0, 4) === "MThd";

/** The library reads on past the end of a cut-off file, so the chunks are measured first. Returns the tracks. */
function checkChunks(bytes: Buffer): Buffer[] {
  if (!isMidi(bytes)) throw new Error('it is not a MIDI file: it does not begin with "MThd"');
  if (bytes.length < HEADER_BYTES) throw new Error("its header is cut off");
  if (bytes.readUInt16BE(12) === 0 || bytes.readUInt16BE(12) & 0x8000) {
    throw new Error("the header's division must be in ticks a beat; export the file again with a tempo, not time code");
  }
  const tracks: Buffer[] = [];
  const count = bytes.readUInt16BE(10);
  for (let at = 8 + bytes.readUInt32BE(4); tracks.length < count; ) {
    const end = at + 8 <= bytes.length ? at + 8 + bytes.readUInt32BE(at + 4) : Infinity;
    if (end > bytes.length)
      throw new Error(`track ${tracks.length + 1} of ${count} is cut off at byte ${bytes.length}`);
    if (bytes.toString("latin1", at, at + 4) === "MTrk") tracks.push(bytes.subarray(at, end));
    at = end;
  }
  const unended = tracks.findIndex((track) => !track.includes(END_OF_TRACK));
  if (unended >= 0) throw new Error(`track ${unended + 1} of ${count} is damaged: it has no end-of-track event`);
  return tracks;
}

async function parse(bytes: Buffer): Promise<Midi> {
  const tracks = checkChunks(bytes);
  const { Midi } = (await import("@tonejs/midi")).default;
  const read = (some: Buffer[]): Midi | undefined => {
    const header = Buffer.from(bytes.subarray(0, HEADER_BYTES));
    header.writeUInt32BE(6, 4);
    header.writeUInt16BE(some.length, 10);
    try {
      return new Midi(Buffer.concat([header, ...some]));
    } catch {
      return undefined;
    }
  };
  const midi = read(tracks);
  if (!midi)
    throw new Error(`track ${tracks.findIndex((track) => !read([track])) + 1} holds an event that is not valid MIDI`);
  return midi;
}

const pitchedTracks = ({ tracks }: Midi): Track[] => tracks.filter(({ channel }) => channel !== DRUM_CHANNEL);

/** A note that overlaps the next on its key ends there instead, or its end would silence both. */
function withoutOverlaps(notes: Track["notes"]) {
  const spans = notes.map(({ time, duration, midi, velocity }) => ({ time, end: time + duration, midi, velocity }));
  const lastOnKey = new Map<number, (typeof spans)[number]>();
  for (const span of spans) {
    const last = lastOnKey.get(span.midi);
    if (last && last.end > span.time) [last.end, span.end] = [span.time, Math.max(last.end, span.end)];
    lastOnKey.set(span.midi, span);
  }
  return spans;
}

function eventsOf({ channel, notes, controlChanges, pitchBends }: Track): (MidiEvent & { order: number })[] {
  const sevenBits = (share: number) => Math.round(127 * share);
  const event = (order: number, time: number, kind: number, ...data: number[]) => ({
    order,
    time,
    message: [kind | channel, ...data],
  });
  // Of two that begin together on one key, the first has no length left, and its end would silence the second.
  const spans = withoutOverlaps(notes).filter(({ time, end }) => end > time);
  return [
    ...spans.map(({ end, midi }) => event(0, end, NOTE_OFF, midi, 0)),
    ...Object.values(controlChanges)
      .flat()
      .map(({ time, number, value }) => event(1, time, CONTROL_CHANGE, number, sevenBits(value))),
    ...pitchBends.map(({ time, value }) => {
      const bend = Math.min(Math.round(8192 * (value + 1)), 16383);
      return event(1, time, PITCH_BEND, bend & 127, bend >> 7);
    }),
    ...spans.map(({ time, midi, velocity }) => event(2, time, NOTE_ON, midi, sevenBits(velocity))),
  ];
}

export function readMidi(file: string): Promise<MidiEvent[]> {
  return readAs(file, async (bytes) => {
    // To the microsecond, so that the end of one note and the start of the next are at one time.
    const events = pitchedTracks(await parse(bytes))
      .flatMap(eventsOf)
      .map((event) => ({ ...event, time: Math.round(1e6 * event.time) / 1e6 }));
    if (events.length === 0) warn(`${file} has no notes or controllers outside the drum channel`);
    return events.sort((a, b) => a.time - b.time || a.order - b.order);
  });
}

export async function decodeMidiNotes(bytes: Buffer): Promise<Note[]> {
  const midi = await parse(bytes);
  const step = (ticks: number) => Math.round((STEPS_PER_BEAT * ticks) / midi.header.ppq);
  return pitchedTracks(midi).flatMap(({ notes }) =>
    notes.map(({ ticks, durationTicks, midi: note }) => ({
      start: step(ticks),
      end: Math.max(step(ticks + durationTicks), step(ticks) + 1),
      note,
    })),
  );
}
