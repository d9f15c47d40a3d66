export function systemError(code: string) {
  return Object.assign(new Error(code), { code, syscall: 'test' });
}
