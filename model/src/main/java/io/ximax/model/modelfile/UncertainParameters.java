package io.ximax.model.modelfile;

import io.ximax.model.Limits;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.expression.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The key {@code uncertain} of a model file. */
final class UncertainParameters {
  /** Infinity, as YAML, MATLAB, Python and print have it. */
  private static final Pattern ENDLESS = Pattern.compile("(?i)([+-]?)(\\.?inf|infinity|∞)");

  private record Written(String name, Fields fields, Node nominal) {}

  private final Scope scope;

  private final List<Written> written = new ArrayList<>();

  /** Defines the names. An override is another nominal value. */
  UncertainParameters(
      List<Node.Entry> entries, Scope scope, List<String> gains, Map<String, Double> overrides) {
    this.scope = scope;
    if (entries.size() > Limits.PARAMETERS) {
      throw entries
          .get(Limits.PARAMETERS)
          .place()
          .error(
              "there are %s uncertain parameters, above the limit of %s"
                  .formatted(entries.size(), Limits.PARAMETERS));
    }
    for (Node.Entry entry : entries) {
      String name = Scope.name(entry.key(), false, entry.place());
      if (scope.knows(name)) {
        throw entry
            .place()
            .error(
                gains.contains(name)
                    ? "%s is both a gain and uncertain; for a gain with a tolerance, multiply it by an uncertain factor of another name"
                        .formatted(name)
                    : "%s is defined already; list it under 'uncertain' alone".formatted(name));
      }
      if (!(entry.value() instanceof Node.Mapping)) {
        throw entry
            .value()
            .error(
                "uncertain parameter %s needs a nominal value and a range, as in {nominal: 4, min: 3, max: 6} or {nominal: 4, percent: 20}"
                    .formatted(name));
      }
      if (((Node.Mapping) entry.value()).find("dynamic").isPresent()) {
        defineDynamic(name, entry, overrides.containsKey(name));
        continue;
      }
      Fields fields =
          Fields.of(
              entry.value(),
              "uncertain parameter " + name,
              "dynamic",
              "nominal",
              "min",
              "max",
              "percent",
              "varying",
              "within");
      Double override = overrides.get(name);
      Node nominal =
          override == null
              ? fields.required("nominal")
              : new Node.Scalar(override.toString(), entry.place());
      Node varying = fields.optional("varying");
      scope.defineUncertain(
          name, nominal, varying != null && varying.flag("varying"), entry.place());
      written.add(new Written(name, fields, nominal));
    }
  }

  private void defineDynamic(String name, Node.Entry entry, boolean overridden) {
    Node.Mapping given = entry.value().asMapping(name);
    if (given.entries().size() > 1 || overridden) {
      throw given.error(
          "%s is a dynamic block, which has its weight and nothing else: no value, no range and no variation in time"
              .formatted(name));
    }
    Fields fields = Fields.of(given, "dynamic block " + name, "dynamic");
    scope.defineDynamic(name, fields.required("dynamic"), entry.place());
    written.add(new Written(name, fields, given));
  }

  List<String> names() {
    return written.stream().map(Written::name).toList();
  }

  /** Reads the ranges, once every name that they may use is defined. */
  List<Uncertainty.Parameter> read() {
    return written.stream()
        .map(
            own ->
                own.fields.has("dynamic")
                    ? new Uncertainty.Parameter(own.name, 0, 0, 0, false)
                        .as(Uncertainty.Kind.DYNAMIC)
                    : read(own))
        .toList();
  }

  private Uncertainty.Parameter read(Written parameter) {
    Fields fields = parameter.fields;
    String name = parameter.name;
    double nominal = scope.constant(parameter.nominal, "the nominal value of " + name);
    Node percent = fields.optional("percent");
    if ((percent == null) == (fields.optional("min") == null && fields.optional("max") == null)) {
      throw fields
          .place()
          .error(
              "uncertain parameter %s needs either 'min' and 'max', or 'percent'".formatted(name));
    }
    double reach = percent == null ? 0 : reach(percent, name, nominal);
    double min =
        percent == null
            ? scope.constant(fields.required("min"), "the min of " + name)
            : nominal - reach;
    double max =
        percent == null
            ? scope.constant(fields.required("max"), "the max of " + name)
            : nominal + reach;
    if (!(Math.abs(max - min) < Limits.COEFFICIENT)) {
      throw fields
          .place()
          .error(
              "the range of %s is wider than the limit of 1e100; choose other units"
                  .formatted(name));
    }
    if (!(min <= nominal && nominal <= max)) {
      throw fields
          .place()
          .error(
              "the nominal value of %s, %s, is outside its range from %s to %s"
                  .formatted(
                      name, Numbers.format(nominal), Numbers.format(min), Numbers.format(max)));
    }
    Node varying = fields.optional("varying");
    var read =
        new Uncertainty.Parameter(
            name, nominal, min, max, varying != null && varying.flag("varying"));
    Node within = fields.optional("within");
    return within == null ? read : limited(read, within);
  }

  private Uncertainty.Parameter limited(Uncertainty.Parameter p, Node within) {
    List<Node> ends = within.asList();
    if (ends.size() != 2) {
      throw within.error(
          "'within' of %s needs a lower and an upper limit, as in [0, 1] or [0, inf]"
              .formatted(p.name()));
    }
    double floor = limit(ends.get(0), "the lower limit of " + p.name());
    double ceiling = limit(ends.get(1), "the upper limit of " + p.name());
    if (!(floor <= p.min() && p.max() <= ceiling)) {
      throw within.error(
          "the range of %s, from %s to %s, does not lie within its limits, %s and %s"
              .formatted(
                  p.name(),
                  Numbers.exact(p.min()),
                  Numbers.exact(p.max()),
                  ends.get(0).text("a limit"),
                  ends.get(1).text("a limit")));
    }
    return p.within(floor, ceiling);
  }

  private double limit(Node end, String what) {
    Matcher endless = ENDLESS.matcher(end.text(what).strip());
    if (endless.matches() && !scope.knows(endless.group(2))) {
      return endless.group(1).equals("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return scope.constant(end, what);
  }

  private double reach(Node percent, String name, double nominal) {
    String what = "the percent of " + name;
    double share =
        scope.constant(
            new Node.Scalar(percent.text(what).replaceFirst("^±|\\s*%$", ""), percent.place()),
            what);
    if (share < 0 || nominal == 0) {
      throw percent.error(
          share < 0
              ? what + " must be from 0 up"
              : "a percentage of the nominal value of %s, which is 0, gives no range; use 'min' and 'max'"
                  .formatted(name));
    }
    return Math.abs(nominal) * share / 100;
  }
}
