/** Reads a stream of bytes in pieces of any size. Each read gives less than was asked for only at the end. */
export class Bytes {
  readonly #source: AsyncIterator<Buffer>;
  #held: Buffer = Buffer.alloc(0);
  position = 0;

  constructor(source: AsyncIterable<Buffer>) {
    this.#source = source[Symbol.asyncIterator]();
  }

  async peek(count: number): Promise<Buffer> {
    const parts = [this.#held];
    for (let length = this.#held.length; length < count; ) {
      const { done, value } = await this.#source.next();
      if (done) break;
      parts.push(value);
      length += value.length;
    }
    if (parts.length > 1) this.#held = Buffer.concat(parts);
    return this.#held.subarray(0, count);
  }

  async take(count: number): Promise<Buffer> {
    const bytes = await this.peek(count);
    this.#held = this.#held.subarray(bytes.length);
    this.position += bytes.length;
    return bytes;
  }

  async *pieces(count: number, size: number): AsyncGenerator<Buffer> {
    for (let left = count; left > 0; left -= size) {
      const piece = await this.take(Math.min(left, size));
      if (piece.length === 0) return;
      yield piece;
    }
  }

  async skip(count: number): Promise<void> {
    for await (const _ of this.pieces(count, 1 << 16));
  }

  async close(): Promise<void> {
    await this.#source.return?.();
  }
}

export const bytesOf = (whole: Uint8Array): Bytes =>
  new Bytes(
    (async function* () {
      yield Buffer.from(whole.buffer, whole.byteOffset, whole.length);
    })(),
  );
