/** Turns the system errors named by `codes` into `fallback`, and throws any other. */
export function tolerate<Fallback>(
  codes: string[],
  fallback: Fallback,
): (error: unknown) => Fallback {
  return (error) => {
    if (codes.includes((error as NodeJS.ErrnoException).code ?? '')) return fallback;
    throw error;
  };
}
