/** Hides the password of any Redis URL among the arguments, which a message about a mistyped command may quote. */
export function withoutPasswords(message: string, args: readonly string[]): string {
  const secrets = args.flatMap((arg) => [
    /rediss?:\/*(.+@)/is.exec(arg)?.[1],
    /rediss?:.*[?&](password=[^&]+)/is.exec(arg)?.[1],
  ]);
  return secrets.reduce<string>((text, secret) => (secret ? text.replaceAll(secret, '') : text), message);
}
