import { hash } from "node:crypto";
import { v7 } from "uuid";

/** Sorts by time, so that delivery folders list in the order of arrival. */
export function newId(): string {
  return v7();
}

/** 128 bits that stand for a key of any length, in a form that a uuid column takes. */
export function keyHash(...parts: unknown[]): string {
  return hash("sha256", JSON.stringify(parts)).slice(0, 32);
}
