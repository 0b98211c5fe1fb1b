package io.ximax.studies.cli;

import io.ximax.model.document.Numbers;
import io.ximax.studies.batch.Progress;
import java.io.PrintWriter;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows a batch on standard error: as a bar on a terminal, and as a few plain lines otherwise. */
final class ProgressDisplay implements Progress.Listener, AutoCloseable {
  private static final int WIDEST = 79;

  private final int width;
  private final String erase;

  private final PrintWriter err;
  private final String merit;
  private final @Nullable ProgressBar bar;
  private long lastLine = System.nanoTime();
  private int lastDone;

  ProgressDisplay(PrintWriter err, Terminal terminal, String merit) {
    width = Math.min(WIDEST, terminal.tableWidth() - 1);
    erase = "\r" + " ".repeat(width) + "\r";
    this.err = err;
    this.merit = merit;
    bar =
        !isTerminal()
            ? null
            : new ProgressBarBuilder()
                .setInitialMax(100)
                .setUpdateIntervalMillis(200)
                .setStyle(ProgressBarStyle.ASCII)
                .setRenderer(
                    (state, room) -> {
                      int filled = (int) (state.getCurrent() / 5);
                      return "["
                          + "=".repeat(filled)
                          + " ".repeat(20 - filled)
                          + "] "
                          + state.getExtraMessage();
                    })
                .continuousUpdate()
                .setConsumer(new DelegatingProgressBarConsumer(this::draw, width))
                .build();
  }

  /** Java cannot tell whether standard error is a terminal. The launcher can, and so can Linux. */
  private static boolean isTerminal() {
    String told = System.getProperty("ximax.terminal");
    return told != null ? Boolean.parseBoolean(told) : Terminal.isOne(2);
  }

  private void draw(String line) {
    err.print(erase + line.substring(0, Math.min(line.length(), width)));
    err.flush();
  }

  @Override
  public void update(Progress progress) {
    double quiet = 1e-9 * (System.nanoTime() - lastLine);
    if (bar != null) {
      bar.stepTo(100L * progress.done() / progress.total()).setExtraMessage(describe(progress));
    } else if (progress.done() == progress.total()
        || quiet >= (progress.done() > lastDone ? 2 : 5)) {
      err.println(describe(progress));
      lastLine = System.nanoTime();
      lastDone = progress.done();
    }
  }

  private String describe(Progress progress) {
    long left = Math.round(progress.secondsLeft());
    String time =
        left >= 5400
            ? Numbers.format(left / 3600.0, 2) + " h"
            : left >= 90 ? Math.round(left / 60.0) + " min" : left + " s";
    return progress.done()
        + "/"
        + progress.total()
        + " runs done"
        + (progress.activity().isEmpty() || left > 0 ? "" : ", " + progress.activity())
        + (Double.isNaN(progress.best())
            ? ""
            : ", best " + merit + " " + Numbers.format(progress.best(), 5))
        + (left > 0 ? ", about " + time + " left" : "");
  }

  @Override
  public void note(String message) {
    err.println((bar == null ? "" : erase) + "note: " + message);
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      draw("");
    }
  }
}
