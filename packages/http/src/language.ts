import { allParticipantsOf } from "@weibel/runtime";
import { LANGUAGES, type Language } from "@weibel/words";
import type { FastifyRequest } from "fastify";

export const LANGUAGE_COOKIE = "weibel_language";

export function chosenLanguage({ url }: FastifyRequest): Language | undefined {
  const chosen = new URLSearchParams(url.split("?")[1]).get("lang");
  return LANGUAGES.find((language) => language === chosen);
}

export function languageOf(request: FastifyRequest): Language {
  const wishes = [
    chosenLanguage(request),
    request.cookies[LANGUAGE_COOKIE],
    ...(request.headers["accept-language"] ?? "").split(",").map((tag) => tag.trim().slice(0, 2)),
    request.view.config.participants[0]?.language,
    allParticipantsOf(request.view.config)[0]?.language,
  ];
  return wishes.flatMap((wish) => LANGUAGES.filter((language) => language === wish))[0] ?? "de";
}
