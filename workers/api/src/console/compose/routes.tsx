import type { Routes } from "../../routes.js";

export async function addCompose(_site: Routes): Promise<void> {}
