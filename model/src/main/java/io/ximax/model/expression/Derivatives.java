package io.ximax.model.expression;

import java.text.Normalizer;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The other ways of writing x' and x'': Leibniz's, Newton's, and with the argument t. */
public final class Derivatives {
  private static final char DOT = '\u0307';
  private static final char DOUBLE_DOT = '\u0308';

  private static final String START = "(?<![\\p{L}\\p{N}_])";
  private static final String NAME = "[\\p{L}_][\\p{L}\\p{N}_\\u0307\\u0308]*+'*+";
  private static final String OF_TIME = "\\s*+\\(\\s*+t\\s*+\\)";
  private static final String OPERAND =
      "(?:\\(\\s*+(?<inner>" + NAME + ")\\s*+\\)|(?<name>" + NAME + "))";
  private static final String ORDER = "(?:\\^?(?<order>[2-4]))?";
  private static final String BY_TIME = "\\s*+/\\s*+dt(?:\\^?(?<again>[2-4]))?(?![\\p{L}\\p{N}_])";

  /** Compiling these takes a cold JVM some time, and most models have no use for them. */
  private static final class Patterns {
    static final Pattern ARGUMENT = Pattern.compile(START + "(" + NAME + ")" + OF_TIME);
    static final Pattern QUOTIENT =
        Pattern.compile(START + "d" + ORDER + "\\s*+" + OPERAND + "(?:" + OF_TIME + ")?" + BY_TIME);
    static final Pattern OPERATOR =
        Pattern.compile(START + "d" + ORDER + BY_TIME + "\\s*+" + OPERAND);
  }

  private Derivatives() {}

  static boolean isDot(int c) {
    return c == DOT || c == DOUBLE_DOT;
  }

  /** Rewrites dx/dt, d/dt x and x'(t), except where the model's own names give them a meaning. */
  public static String primed(String equation, Predicate<String> isDefined) {
    String text = Lexer.plain(equation);
    if (text.contains("dt")) {
      for (Pattern form : List.of(Patterns.QUOTIENT, Patterns.OPERATOR)) {
        Matcher match = form.matcher(text);
        StringBuilder rewritten = new StringBuilder();
        while (match.find()) {
          String name = Objects.requireNonNullElse(match.group("inner"), match.group("name"));
          String order = Objects.requireNonNullElse(match.group("order"), "1");
          boolean division =
              isDefined.test("dt") && isDefined.test(match.group().split("\\s*/", 2)[0]);
          if (!division && order.equals(Objects.requireNonNullElse(match.group("again"), "1"))) {
            match.appendReplacement(
                rewritten, Matcher.quoteReplacement(name + "'".repeat(Integer.parseInt(order))));
          }
        }
        text = match.appendTail(rewritten).toString();
      }
    }
    if (isDefined.test("t") || !text.replace(" ", "").contains("(t)")) {
      return text;
    }
    return Patterns.ARGUMENT
        .matcher(text)
        .replaceAll(
            match ->
                Matcher.quoteReplacement(
                    Operation.functions().containsKey(match.group(1))
                        ? match.group()
                        : match.group(1)));
  }

  /** Turns ẋ into x' and ẍ into x''. Any other name stays as it is. */
  public static String undotted(String name) {
    String parts = Normalizer.normalize(name, Normalizer.Form.NFD);
    int order = parts.chars().map(c -> c == DOT ? 1 : c == DOUBLE_DOT ? 2 : 0).sum();
    return order == 0
        ? name
        : Normalizer.normalize(parts.replaceAll("[\\u0307\\u0308]", ""), Normalizer.Form.NFC)
            + "'".repeat(order);
  }

  /** What a name such as xdot, x_ddot or dx is probably meant for. Any other stays as it is. */
  public static String spelledOut(String name) {
    String primed =
        name.replaceFirst("(?<=.)_?(ddot|dotdot)$", "''").replaceFirst("(?<=.)_?[dD]ot$", "'");
    return primed.equals(name) ? name.replaceFirst("^d(?:ot)?_?(.+)", "$1'") : primed;
  }
}
