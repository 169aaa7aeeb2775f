export const DEFAULT_CONFIG = "weibel.yaml";
