package io.ximax.studies.batch;

import io.ximax.model.InputException;
import io.ximax.model.document.Names;
import io.ximax.studies.study.Run;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Part K of N of a study's runs, counted from 1. */
public record Shard(int index, int count) {
  public static final Shard WHOLE = new Shard(1, 1);

  public static Shard parse(String text) {
    Matcher parts = Pattern.compile("(\\d{1,6})/(\\d{1,6})").matcher(text.strip());
    Shard shard =
        parts.matches()
            ? new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)))
            : null;
    if (shard == null || shard.index < 1 || shard.index > shard.count) {
      throw new InputException(
          "--shard must be K/N with K from 1 to N, as in 2/8, but is " + Names.quote(text));
    }
    return shard;
  }

  /** Every N-th run, so that each shard gets a like mix of cheap and costly ones. */
  public List<Run> select(List<Run> runs) {
    return IntStream.range(0, runs.size())
        .filter(k -> k % count == index - 1)
        .mapToObj(runs::get)
        .toList();
  }
}
