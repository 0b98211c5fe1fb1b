package io.ximax.studies.batch;

/**
 * How far a batch has come.
 *
 * @param done the runs that are over, those from before included
 * @param total all its runs
 * @param share the part of the whole work that is done, from 0 to 1
 * @param best the best merit so far, or NaN
 * @param secondsLeft an estimate, or NaN
 */
public record Progress(int done, int total, double share, double best, double secondsLeft) {
  /** Hears from a batch. Any thread may call it. */
  public interface Listener {
    void update(Progress progress);

    void note(String message);
  }
}
