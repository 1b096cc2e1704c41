let isOn = false;

/** From now on, stack traces are printed and the files of commands are kept. */
export function startDebugging(): void {
  isOn = true;
}

export function isDebugging(): boolean {
  return isOn;
}
