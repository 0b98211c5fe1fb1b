package io.ximax.model.modelfile;

import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Requirement;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.PlacedException;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The key {@code require} of a model file. */
final class Requirements {
  private static final List<String> KEYS =
      List.of("gainMargin", "phaseMargin", "delayMargin", "diskMargin", "peak");
  private static final List<Probe.Margin> MARGINS =
      List.of(Probe.Margin.GAIN, Probe.Margin.PHASE, Probe.Margin.DELAY, Probe.Margin.DISK);

  private static final Pattern DECIBELS = Pattern.compile("(?is)(.*[\\d\\s)])dB\\s*");
  private static final Pattern DEGREES = Pattern.compile("(?is)(.*[\\d\\s)])(°|deg|degrees)\\s*");

  /** A gain margin, a disk or the inverse of a peak is proved no further. */
  private static final double LARGEST = 1e5;

  private final Scope scope;
  private final List<List<String>> breaks;
  private final boolean worst;

  /** Takes where the loop is broken, and whether the model declares anything uncertain. */
  Requirements(Scope scope, List<List<String>> breaks, boolean worst) {
    this.scope = scope;
    this.breaks = breaks;
    this.worst = worst;
  }

  /** Whether a model requires anything that needs a place under {@code margins}. */
  static boolean needMargins(Fields model) {
    return model.optional("require") instanceof Node.Mapping own
        && own.entries().stream().anyMatch(entry -> !entry.key().equalsIgnoreCase("peak"));
  }

  List<Requirement> read(Node node) {
    Fields fields = new Fields(node, "require", KEYS);
    List<Requirement> all = new ArrayList<>();
    for (int k = 0; k < MARGINS.size(); k++) {
      if (fields.has(KEYS.get(k))) {
        all.addAll(margins(KEYS.get(k), MARGINS.get(k), fields.required(KEYS.get(k))));
      }
    }
    if (fields.has("peak")) {
      fields.required("peak").asList().forEach(item -> all.add(peak(item)));
    }
    return all.stream().distinct().toList();
  }

  private List<Requirement> margins(String key, Probe.Margin margin, Node node) {
    double required = figure(key, margin, node);
    List<Requirement> own =
        breaks.stream()
            .filter(at -> at.size() == 1 || margin == Probe.Margin.DISK)
            .map(at -> new Requirement(key, new Probe(at, margin, worst), required))
            .toList();
    if (own.isEmpty()) {
      throw node.error(
          "%s needs a signal to hold at; list one by itself, as in 'margins: [u]'".formatted(key));
    }
    if (margin == Probe.Margin.DELAY && scope.isDiscrete()) {
      throw node.error("there is no delay margin in discrete time; require a phase margin");
    }
    return own;
  }

  private double figure(String key, Probe.Margin margin, Node node) {
    Matcher unit = (margin == Probe.Margin.GAIN ? DECIBELS : DEGREES).matcher(node.text(key));
    boolean hasUnit =
        (margin == Probe.Margin.GAIN || margin == Probe.Margin.PHASE) && unit.matches();
    double written =
        scope.constant(hasUnit ? new Node.Scalar(unit.group(1).strip(), node.place()) : node, key);
    double figure =
        hasUnit && margin == Probe.Margin.GAIN ? StrictMath.pow(10, written / 20) : written;
    String rule =
        switch (margin) {
          case GAIN ->
              figure > 1 && figure <= LARGEST
                  ? ""
                  : "a factor above 1 and up to 1e5, such as 2, or the same as '6 dB'. It holds"
                      + " both ways";
          case PHASE -> figure > 0 && figure <= 180 ? "" : "in degrees, above 0 and up to 180";
          default -> figure > 0 && figure <= LARGEST ? "" : "above 0 and up to 1e5";
        };
    if (!rule.isEmpty()) {
      throw node.error("%s is %s, but must be %s".formatted(key, Numbers.format(figure), rule));
    }
    return figure;
  }

  private Requirement peak(Node item) {
    Fields fields = Fields.of(item, "a peak", "from", "to", "below");
    Node below = fields.required("below");
    boolean shaped = scope.expression(below, "the bound of a peak").isTransfer();
    double required = shaped ? 1 : scope.constant(below, "the bound of a peak");
    if (shaped) {
      Objects.requireNonNull(weight(below, scope));
    } else if (!(required >= 1e-12 && required <= 1e12)) {
      throw below.error(
          "the bound of a peak is %s, but must be a gain from 1e-12 to 1e12, not in dB"
              .formatted(Numbers.format(required)));
    }
    Function<String, String> signal =
        key -> Scope.name(fields.required(key).text(key), true, fields.required(key).place());
    Probe.Output output = new Probe.Output(signal.apply("to"), shaped ? below.text("below") : "");
    return new Requirement(
        "peak",
        new Probe(List.of(signal.apply("from")), Probe.Margin.PEAK, worst, output),
        required);
  }

  /** The inverse of a bound that is a function of frequency. */
  static Form weight(Node below, Scope scope) {
    Node inverse = new Node.Scalar("1/(%s)".formatted(below.text("below")), below.place());
    try {
      return scope
          .poles()
          .weight(scope.expression(inverse, "the bound of a peak"), "a peak", below.place());
    } catch (PlacedException cause) {
      throw below.error(
          "%s. That weight is 1 over the bound, so the zeros of the bound must be stable: for s, write s + 1e-4"
              .formatted(cause.problem()));
    }
  }
}
