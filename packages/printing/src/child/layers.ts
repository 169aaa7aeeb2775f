// Layers are optional content (ISO 32000-1, 8.11). A page that is copied leaves behind which of them are off.
import { PdfArray, PdfDict, type PdfObject } from "@libpdf/core";
import type { PdfObjects } from "./pdf-objects.js";

/** Whether a page or one of its annotations draws anything that belongs to a layer. */
export function hasLayers(objects: PdfObjects, page: PdfDict): boolean {
  if (!objects.pdf.getCatalog().has("OCProperties")) return false;
  const looks = objects.items(page, "Annots").map((annotation) => objects.at(annotation, "AP"));
  const reached = new Set([objects.at(objects.inherited(page, "Resources")), ...looks]);
  for (const value of reached) {
    if (/^OC(G|MD)$/.test(objects.text(value, "Type"))) return true;
    if (value instanceof PdfArray) for (const item of value) reached.add(objects.at(item));
    if (value instanceof PdfDict) for (const [, item] of value) reached.add(objects.at(item));
  }
  return false;
}

/** Whether an annotation's `OC` hides it when the file is opened. PDFium asks that only of a page's content. */
export function isSwitchedOff(objects: PdfObjects, annotation: PdfDict): boolean {
  const membership = objects.dict(annotation, "OC");
  const defaults = objects.dict(objects.pdf.getCatalog(), "OCProperties", "D");
  const isOn = (layer: PdfObject) =>
    objects.text(defaults, "BaseState") === "OFF"
      ? objects.items(defaults, "ON").includes(layer)
      : !objects.items(defaults, "OFF").includes(layer);
  const isGroup = objects.text(membership, "Type") === "OCMD";
  const layers = isGroup ? objects.items(membership, "OCGs") : objects.items(membership);
  const policy = objects.text(membership, "P") || "AnyOn";
  const fitting = layers.filter((layer) => isOn(layer) === policy.endsWith("On")).length;
  return fitting < (policy.startsWith("All") ? layers.length : Math.min(1, layers.length));
}
