package io.ximax.studies.results;

import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Digits;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Model;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts a margin into a model's own terms. One that states no coupling is not told about one. */
public record Reach(
    CouplingRole role,
    String name,
    double nominal,
    List<Uncertainty.Parameter> parameters,
    boolean cones) {
  /** A margin of this share of its ceiling has closed the gap. */
  public static final double CLOSE = 0.99;

  private static final int MOST_NAMED = 4;

  /** A parameter that moves the margin by less than this share of its own change is not named. */
  private static final double NEGLIGIBLE = 0.005;

  /** A worst value below this share of the nominal one has passed through 0. */
  private static final double VANISHED = 1e-4;

  public static Reach of(Model model) {
    return new Reach(
        CouplingRole.of(model),
        model.coupling().name(),
        model.coupling().nominal(),
        model.uncertainty().parameters(),
        !model.uncertainty().cones().isEmpty());
  }

  /** The parameters that are news to the user, from the one that matters most. */
  public List<Uncertainty.Parameter> open(Optional<Worst> worst) {
    List<String> ranking = worst.map(Worst::ranked).orElse(List.of());
    return parameters.stream()
        .filter(p -> !p.isFixedDelay())
        .sorted(Comparator.comparingInt(p -> ranking.indexOf(p.name())))
        .toList();
  }

  private String widened() {
    return open(Optional.empty()).isEmpty()
        ? (cones ? "cones" : "")
        : cones ? "ranges and cones" : "ranges";
  }

  private String magnitude() {
    return nominal < 0 ? "|" + name + "|" : name;
  }

  /** Where a verdict holds, as the end of a sentence. */
  public String atNominal() {
    return role == CouplingRole.STATED ? " at %s = %s".formatted(name, Digits.near(nominal)) : "";
  }

  /** The system at some coupling, as in "links 2 times as strong". */
  public String at(String size) {
    return switch (role) {
      case STATED -> magnitude() + " = " + size;
      case LINKS ->
          "links %s times as strong".formatted(size)
              + (widened().isEmpty() ? "" : ", and %s as many times as wide".formatted(widened()));
      default -> "%s %s times as wide".formatted(widened(), size);
    };
  }

  /** The same for the couplings between two. */
  public String between(String from, String to) {
    return role == CouplingRole.STATED
        ? "%s from %s to %s".formatted(magnitude(), from, to)
        : "links from %s to %s times as strong".formatted(from, to);
  }

  /** What a margin above 0 proves, as the start of a sentence. */
  public String proved(double margin, double decay) {
    String size = Digits.down(margin);
    String claim = decay > 0 ? "A decay rate of " + Numbers.format(decay) : "Stability";
    if (role == CouplingRole.STATED) {
      return "%s is proved for %s up to %s%s"
          .formatted(claim, magnitude(), size, margin < Math.abs(nominal) ? " only" : "");
    }
    if (margin < 1) {
      return "%s is proved only for %s".formatted(claim, at("up to " + size));
    }
    return "Its %s%s"
        .formatted(
            at(size).replaceFirst(" (?=\\d)", " could be "),
            decay > 0 ? ", at a decay rate of " + Numbers.format(decay) : "");
  }

  /** The range of a parameter at a margin, rounded inwards. */
  public String range(Uncertainty.Parameter p, double margin) {
    double scale = margin / Math.abs(nominal);
    return p.kind() == Uncertainty.Kind.DYNAMIC
        ? "up to %s times its weight".formatted(Digits.down(scale))
        : "from " + Digits.inside(p.scaled(p.min(), scale), p.scaled(p.max(), scale));
  }

  /** Where ξ is more than the width of the ranges, a range is proved only at its own coupling. */
  public String condition() {
    return switch (role) {
      case STATED -> "At just that %s, ".formatted(magnitude());
      case LINKS -> "With links of just that strength, ";
      default -> "";
    };
  }

  /** The same as a sentence, for those that matter most. It is empty without any. */
  public String ranges(double margin, Optional<Worst> worst) {
    List<Uncertainty.Parameter> open = open(worst);
    return open.isEmpty() || margin == 0
        ? ""
        : condition()
            + IntStream.range(0, Math.min(MOST_NAMED, open.size()))
                .mapToObj(
                    k ->
                        open.get(k).name()
                            + (k == 0 ? " may lie " : " ")
                            + range(open.get(k), margin))
                .collect(
                    Collectors.joining(
                        ", ",
                        "",
                        open.size() > MOST_NAMED
                            ? ", and %s more alike.".formatted(open.size() - MOST_NAMED)
                            : "."));
  }

  /** What a margin leaves of its ceiling, as a sentence. */
  public static String gap(double margin, double ceiling) {
    double share = margin / ceiling;
    if (share >= CLOSE) {
      return "The gap to it is closed.";
    }
    return share >= 0.1 || share == 0
        ? "GAP OPEN: only %s%% of that is proved.".formatted((int) (100 * share))
        : "GAP OPEN: that is %s times what is proved.".formatted(Numbers.format(1 / share, 2));
  }

  /** The worst value of a parameter. */
  public static String value(Uncertainty.Parameter p, Worst worst) {
    Function<String, String> of =
        key -> Digits.near(worst.parameters().getOrDefault(key, Double.NaN));
    if (p.kind() == Uncertainty.Kind.DYNAMIC) {
      return "%s at %s deg".formatted(of.apply(p.name() + ".gain"), of.apply(p.name() + ".phase"));
    }
    return Math.abs(worst.parameters().getOrDefault(p.name(), Double.NaN))
            < VANISHED * Math.abs(p.nominal())
        ? "0"
        : of.apply(p.name());
  }

  /** The values of a worst case, its mode, and the parameter that matters most. */
  public String worst(Worst worst, double decay) {
    List<Uncertainty.Parameter> open = open(Optional.of(worst));
    String values =
        open.stream()
            .limit(MOST_NAMED)
            .map(p -> p.name() + " = " + value(p, worst))
            .collect(Collectors.joining(", "));
    String mode =
        worst.frequency() == 0
            ? "real mode"
            : "mode of frequency " + Digits.near(worst.frequency());
    return "%s %s %s.%s"
        .formatted(
            open.isEmpty()
                ? "A"
                : "%s %s%s, a"
                    .formatted(
                        condition().isEmpty() ? "With" : "At that ceiling, with",
                        values,
                        open.size() > MOST_NAMED
                            ? " and %s more".formatted(open.size() - MOST_NAMED)
                            : ""),
            mode,
            decay > 0 ? "misses the decay rate" : "turns unstable",
            open.size() > 1
                    && worst.sensitivity().getOrDefault(open.get(0).name(), 0.0) >= NEGLIGIBLE
                ? " %s matters most.".formatted(open.get(0).name())
                : "");
  }

  /** The name of an axis of couplings. */
  public String axis() {
    return switch (role) {
      case STATED -> magnitude();
      case LINKS -> "strength of the links";
      default -> "width of the " + widened();
    };
  }
}
