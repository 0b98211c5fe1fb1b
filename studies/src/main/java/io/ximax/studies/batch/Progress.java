package io.ximax.studies.batch;

/**
 * How far a batch has come.
 *
 * @param done the runs that are over, those from before included
 * @param total all its runs
 * @param activity what the run that has been at work longest is doing, or nothing
 * @param best the best merit so far, or NaN
 * @param secondsLeft an estimate, or NaN where there is no basis for one
 */
public record Progress(int done, int total, String activity, double best, double secondsLeft) {
  /** Hears from a batch. Any thread may call it. */
  public interface Listener {
    void update(Progress progress);

    void note(String message);
  }
}
