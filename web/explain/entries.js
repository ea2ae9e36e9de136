// What each cell of the tables holds at each position while they are built.
import {countBelow} from "./numbers.js";

export const entryKey = ([row, column]) => `${column} ${row}`;

export class Entries {
  /** Maps a cell's key to the numbers of the steps that write the cell, and to their values. */
  #writes = new Map();

  constructor(steps) {
    steps.forEach(({writes = []}, number) => {
      for (const write of writes) {
        if (!this.#writes.has(entryKey(write))) this.#writes.set(entryKey(write), {numbers: [], values: []});
        const {numbers, values} = this.#writes.get(entryKey(write));
        numbers.push(number);
        values.push(write[2]);
      }
    });
  }

  /** The keys of the cells that are ever written. */
  keys() {
    return this.#writes.keys();
  }

  /** A cell's value is undefined until the cell is written. */
  valueAt(key, position) {
    const {numbers, values} = this.#writes.get(key);
    return values[countBelow(numbers, position) - 1];
  }

  /** The position from which the cell holds its final value: 0 if it is never written. */
  finalFrom(entry) {
    const {numbers, values} = this.#writes.get(entryKey(entry)) ?? {numbers: [-1], values: [null]};
    return numbers[values.findLastIndex((value) => value !== values.at(-1)) + 1] + 1;
  }
}
