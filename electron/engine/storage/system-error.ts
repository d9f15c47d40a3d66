export function hasCode(error: unknown, codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException).code ?? '');
}

/** Turns the system errors named by `codes` into `fallback`, and throws any other. */
export function tolerate<Fallback>(
  codes: string[],
  fallback: Fallback,
): (error: unknown) => Fallback {
  return (error) => {
    if (hasCode(error, codes)) return fallback;
    throw error;
  };
}
