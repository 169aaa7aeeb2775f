import type { Routes } from "../../routes.js";

export async function addDocuments(_site: Routes): Promise<void> {}
