/** Runs one job at a time. However often it is asked meanwhile, it runs once more afterwards, on the newest state. */
export class LatestTask {
  private running?: Promise<void>;
  private isAsked = false;

  constructor(private readonly job: () => Promise<void>) {}

  readonly ask = (): void => {
    this.isAsked = true;
    this.running ??= this.drain();
  };

  /** Resolves once everything asked for is done. */
  async settled(): Promise<void> {
    await this.running;
  }

  private async drain(): Promise<void> {
    while (this.isAsked) {
      this.isAsked = false;
      await this.job().catch(reportError);
    }
    this.running = undefined;
  }
}
