package io.ximax.model.modelfile;

import io.ximax.model.expression.Derivatives;
import io.ximax.model.matrixfile.Labels;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How a file's labels fit some names.
 *
 * @param positions for each label the position of its name, or −1
 * @param found how many of the names are among the labels
 */
record LabelMatch(Labels labels, int[] positions, int found) {
  private static final Pattern UNIT =
      Pattern.compile("(?<=\\S)\\s*+(\\([^()]*+\\)|\\[[^\\[\\]]*+])$");

  private static final Comparator<LabelMatch> FIT =
      Comparator.comparingInt(LabelMatch::found).thenComparing(match -> match.labels().standing());

  /** The best fit among lines that could be the labels. An empty name matches nothing. */
  static Optional<LabelMatch> best(List<Labels> candidates, List<String> names) {
    LabelMatch best = null;
    for (Labels labels : candidates) {
      for (LabelMatch match :
          List.of(
              of(labels, label -> label, names, name -> name),
              of(labels, LabelMatch::plain, names, LabelMatch::plain),
              of(labels, LabelMatch::loose, names, LabelMatch::loose),
              of(labels, label -> loose(integrated(label)), names, LabelMatch::loose))) {
        if (match.counts(names) && (best == null || FIT.compare(match, best) > 0)) {
          best = match;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** A title can hold a state's name by chance, but hardly half of them. */
  private boolean counts(List<String> names) {
    long named = names.stream().filter(name -> !name.isEmpty()).count();
    boolean many = found == named || (found > 1 && 2L * found >= named);
    return switch (labels.standing()) {
      case CERTAIN -> true;
      case LIKELY -> many || found == 0;
      case POSSIBLE -> found == named || 2L * found > named;
    };
  }

  private static LabelMatch of(
      Labels labels,
      UnaryOperator<String> ofLabel,
      List<String> names,
      UnaryOperator<String> ofName) {
    Map<String, Integer> unused = new HashMap<>();
    for (int k = 0; k < names.size(); k++) {
      // Names that this spelling confuses, such as x and X, match nothing under it.
      unused.merge(ofName.apply(names.get(k)), k, (first, second) -> -1);
    }
    unused.remove("");
    int[] positions =
        labels.names().stream()
            .mapToInt(label -> Objects.requireNonNullElse(unused.remove(ofLabel.apply(label)), -1))
            .toArray();
    return new LabelMatch(
        labels,
        positions,
        (int) Arrays.stream(positions).filter(position -> position >= 0).count());
  }

  /** Without a unit, spaces and underscores, and with one spelling of primes and subscripts. */
  private static String plain(String label) {
    String primed =
        Derivatives.undotted(Derivatives.primed(UNIT.matcher(label).replaceAll(""), name -> false));
    return Normalizer.normalize(primed, Normalizer.Form.NFKC).replaceAll("[\\s_]", "");
  }

  private static String loose(String label) {
    String plain = plain(label).toLowerCase(Locale.ROOT).replaceFirst("(?<=.)/.*", "");
    return plain.endsWith("dot") ? Derivatives.spelledOut(plain) : plain;
  }

  /** A row may be labelled by the derivative of its state. */
  private static String integrated(String label) {
    String plain = plain(label);
    String primed = plain.endsWith("'") ? plain : Derivatives.spelledOut(plain);
    return primed.endsWith("'") ? primed.substring(0, primed.length() - 1) : "";
  }

  /** Whether every label has the place of its name already. */
  boolean isInPlace() {
    return IntStream.range(0, positions.length).allMatch(k -> positions[k] == k);
  }
}
