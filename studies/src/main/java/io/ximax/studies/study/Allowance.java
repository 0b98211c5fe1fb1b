package io.ximax.studies.study;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.search.optimizer.Budget;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A run's budget as the user wrote it: evaluations, seconds, both or neither. */
public record Allowance(OptionalLong evaluations, OptionalDouble seconds) {
  private static final Pattern PART =
      Pattern.compile("\\s*(\\d*\\.?\\d+(?:e[+-]?\\d+)?)\\s*([a-z]*)\\s*");

  static Allowance read(@Nullable Node node) {
    if (node == null) {
      return new Allowance(OptionalLong.empty(), OptionalDouble.empty());
    }
    Fields fields = Fields.of(node, "budget", "evaluations", "time");
    Node evaluations = fields.optional("evaluations");
    Node time = fields.optional("time");
    return new Allowance(
        evaluations == null
            ? OptionalLong.empty()
            : OptionalLong.of(evaluations.wholeNumber("evaluations", 1, Long.MAX_VALUE)),
        time == null ? OptionalDouble.empty() : OptionalDouble.of(seconds(time)));
  }

  /** Reads 90s, 10m, 1h30m or 2 hours. A bare number is seconds. */
  private static double seconds(Node node) {
    String text = node.text("time").toLowerCase(Locale.ROOT);
    Matcher part = PART.matcher(text);
    double seconds = 0;
    int end = 0;
    while (end < text.length() && part.region(end, text.length()).lookingAt()) {
      seconds +=
          Double.parseDouble(part.group(1))
              * switch (part.group(2)) {
                case "" -> end == 0 && part.end() == text.length() ? 1 : Double.NaN;
                case "ms" -> 1e-3;
                case "s", "sec", "secs", "second", "seconds" -> 1;
                case "m", "min", "mins", "minute", "minutes" -> 60;
                case "h", "hr", "hour", "hours" -> 3600;
                case "d", "day", "days" -> 86_400;
                default -> Double.NaN;
              };
      end = part.end();
    }
    if (end < text.length() || !(seconds > 0 && Double.isFinite(seconds))) {
      throw node.error(
          "time must be a duration such as 90s, 10m or 1h30m, but is " + Names.quote(text));
    }
    return seconds;
  }

  /** The problem's default evaluations apply only if the user set no limit of either kind. */
  public Budget budget(long defaultEvaluations) {
    return new Budget(
        evaluations.orElse(seconds.isPresent() ? Long.MAX_VALUE : defaultEvaluations),
        seconds.orElse(Double.POSITIVE_INFINITY));
  }

  Map<String, Object> resolved() {
    Map<String, Object> budget = new LinkedHashMap<>();
    evaluations.ifPresent(count -> budget.put("evaluations", count));
    seconds.ifPresent(time -> budget.put("time", time));
    return budget;
  }
}
