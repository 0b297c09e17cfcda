/** Gives an array that starts with `size` zeros, and takes it back at the next call. A new one would cost more than its use. */
export function reusedRoom(): (size: number) => Float64Array {
  let room = new Float64Array(0);
  return (size) => (size > room.length ? (room = new Float64Array(size)) : room.fill(0, 0, size));
}
