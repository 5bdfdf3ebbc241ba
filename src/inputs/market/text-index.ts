/** A text's numbers: where its bytes end, its group and its hash. They start where those of the text before it end. */
const AT = { end: 0, group: 1, hash: 2 } as const;
const PACKED = 3;

function grown(numbers: Int32Array): Int32Array {
  const larger = new Int32Array(2 * numbers.length);
  larger.set(numbers);
  return larger;
}

/**
 * Numbers texts from 0, in the order in which they are met. It works on bytes, because a day has hundreds of thousands of
 * ids, and a Map of that many strings costs more than the scan. Equal texts of different groups are different.
 */
export class TextIndex {
  private count = 0;
  private bytes = Buffer.alloc(1024);
  private texts: Int32Array = new Int32Array(64 * PACKED);
  /** A hash table that is at most half full. It holds each text's number plus one. */
  private slots = new Int32Array(128);

  private startOf(number: number): number {
    return number === 0 ? 0 : this.texts[(number - 1) * PACKED + AT.end]!;
  }

  textAt(number: number): string {
    return this.bytes.toString('utf8', this.startOf(number), this.startOf(number + 1));
  }

  numberOf(group: number, source: Buffer, start = 0, end = source.length): number {
    let hash = group;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ source[at]!, 0x01000193);
    hash ^= hash >>> 15;
    const { slots, texts } = this;
    let slot = hash & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const number = slots[slot]! - 1;
      if (texts[number * PACKED + AT.hash] !== hash || texts[number * PACKED + AT.group] !== group) continue;
      if (source.compare(this.bytes, this.startOf(number), this.startOf(number + 1), start, end) === 0)
        return number;
    }
    slots[slot] = this.count + 1;
    this.append(group, hash, source, start, end);
    return this.count - 1;
  }

  private append(group: number, hash: number, source: Buffer, start: number, end: number): void {
    let used = this.startOf(this.count);
    if (used + end - start > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * (used + end - start));
    const { bytes, texts } = this;
    for (let at = start; at < end; at++) bytes[used++] = source[at]!;
    texts[this.count * PACKED + AT.end] = used;
    texts[this.count * PACKED + AT.group] = group;
    texts[this.count * PACKED + AT.hash] = hash;
    if (++this.count * PACKED === texts.length) this.grow();
  }

  private grow(): void {
    this.texts = grown(this.texts);
    const slots = new Int32Array(2 * this.slots.length);
    for (let number = 0; number < this.count; number++) {
      let slot = this.texts[number * PACKED + AT.hash]! & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = number + 1;
    }
    this.slots = slots;
  }
}
