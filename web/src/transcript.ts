import { signal } from "@preact/signals";

/** All that a run has written, byte for byte. */
export class Transcript {
  /** The bytes up to the cycle on screen. Going back shortens this, and forgets nothing. */
  readonly shown = signal(new Uint8Array());
  /** How many bytes have come. */
  length = 0;
  private store = new Uint8Array(1 << 12);

  append(bytes: Uint8Array): void {
    if (this.length + bytes.length > this.store.length) {
      const larger = new Uint8Array(2 * (this.length + bytes.length));
      larger.set(this.store);
      this.store = larger;
    }
    this.store.set(bytes, this.length);
    this.length += bytes.length;
  }

  show(length = this.length): void {
    if (length !== this.shown.peek().length) this.shown.value = this.store.subarray(0, length);
  }
}
