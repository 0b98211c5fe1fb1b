package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import io.ximax.model.document.PlacedException;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import io.ximax.model.expression.Tape;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Gain;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parameters, uncertain ones too, the gains and the coupling of a model file, with the user's
 * overrides applied.
 */
final class Declarations {
  private static final String IMPLIED = "xi";

  private final Scope scope;
  private final List<Gain> gains = new ArrayList<>();
  private final List<Uncertainty.Parameter> uncertain;
  private final Coupling coupling;
  private final boolean couplingImplied;

  Declarations(
      Fields fields,
      Map<String, Double> requested,
      @Nullable MadeGains made,
      @Nullable Probing probing) {

    Map<String, Double> overrides = new LinkedHashMap<>();
    Place whole = new Place(fields.place().source(), 0);
    requested.forEach((name, value) -> overrides.put(Scope.name(name, false, whole), value));
    List<Node.Entry> gainEntries = fields.entries("gains");
    List<String> free = made == null ? List.of() : made.names();
    scope = new Scope(new Tape(gainEntries.size() + free.size()));
    scope.defineOperator(fields.optional("dt") != null);
    if (Probing.freezes(probing)) {
      scope.operators().freeze();
    }
    List<String> names = new ArrayList<>();
    for (Node.Entry entry : gainEntries) {
      String name = Scope.name(entry.key(), false, entry.place());
      scope.define(name, Form.of(new Coefficient(1, names.size())), entry.place());
      names.add(name);
    }
    for (String name : free) {
      scope.define(
          name, Form.of(new Coefficient(1, names.size())), Objects.requireNonNull(made).place());
      names.add(name);
    }
    for (Node.Entry entry : fields.entries("parameters")) {
      String name = Scope.name(entry.key(), false, entry.place());
      Double override = overrides.get(name);
      scope.defineLazily(
          name,
          override == null ? entry.value() : new Node.Scalar(override.toString(), entry.place()),
          entry.place());
      names.add(name);
    }
    UncertainParameters ranges =
        new UncertainParameters(
            fields.entries("uncertain"),
            scope,
            names.subList(0, gainEntries.size() + free.size()),
            overrides);
    names.addAll(ranges.names());
    couplingImplied = !statesCoupling(fields);
    // A parameter of the user's own may have the name of a coupling that is only implied.
    Double nominal =
        names.contains(couplingName(fields)) ? null : overrides.get(couplingName(fields));
    names.add(couplingName(fields));
    for (String name : overrides.keySet()) {
      if (!names.contains(name)) {
        throw whole.error(Names.unknown("parameter or gain", name, names));
      }
    }
    coupling =
        probing != null
            ? probing.coupling(couplingImplied ? null : couplingName(fields), scope, whole)
            : readCoupling(fields, nominal, whole);
    uncertain = ranges.read();
    for (int k = 0; k < gainEntries.size(); k++) {
      gains.add(readGain(names.get(k), gainEntries.get(k).value(), overrides.get(names.get(k))));
    }
    if (made != null) {
      gains.addAll(made.gains(scope, overrides));
    }
    scope.sampleNear(
        Gain.values(gains),
        uncertain.stream().mapToDouble(p -> p.max() - p.min()).toArray(),
        coupling.typical());
  }

  /**
   * Whether a model has a coupling of its own. A limit by itself is that of the one that is
   * implied.
   */
  static boolean statesCoupling(Fields model) {
    Node node = model.optional("coupling");
    return node != null && Stream.of("name", "nominal").anyMatch(couplingFields(node)::has);
  }

  static String couplingName(Fields model) {
    Node node = model.optional("coupling");
    return node == null
        ? IMPLIED
        : Scope.name(couplingFields(node).text("name", IMPLIED), false, node.place());
  }

  private static Fields couplingFields(Node node) {
    return Fields.of(node, "coupling", "name", "nominal", "limit");
  }

  private Coupling readCoupling(Fields model, @Nullable Double override, Place whole) {
    Node node = model.optional("coupling");
    if (node == null) {
      return coupling(IMPLIED, 1, override, null, whole);
    }
    Fields fields = couplingFields(node);
    if (couplingImplied) {
      return coupling(IMPLIED, 1, override, fields.optional("limit"), node.place());
    }
    String name = couplingName(model);
    scope.defineCoupling(name, node.place());
    scope.expandAll();
    double nominal = scope.constant(fields.required("nominal"), "the nominal coupling");
    return coupling(name, nominal, override, fields.optional("limit"), node.place());
  }

  /** A smaller value that is set leaves the limit alone, so that a sweep may reach 0. */
  private Coupling coupling(
      String name, double written, @Nullable Double override, @Nullable Node given, Place place) {
    double nominal = override == null ? written : override;
    double limit =
        given == null
            ? 100 * Math.max(Math.abs(written), Math.abs(nominal))
            : scope.constant(given, "the coupling's limit");
    if (!(limit > 0 && limit <= 1e15)) {
      throw place.error(
          nominal == 0 && given == null
              ? "a nominal coupling of 0 needs a 'limit', where the search for a margin ends"
              : "the coupling's limit is a magnitude above 0 and up to 1e15, but is "
                  + Numbers.format(limit));
    }
    return new Coupling(name, nominal, limit);
  }

  private Gain readGain(String name, Node node, @Nullable Double override) {
    if (!(node instanceof Node.Mapping)) {
      throw node.error(
          "gain " + name + " needs a value and bounds, as in {value: 1, min: 0, max: 10}");
    }
    Fields fields = Fields.of(node, "gain " + name, "value", "min", "max");
    double value = scope.constant(fields.required("value"), "the value of gain " + name);
    double min = scope.constant(fields.required("min"), "the min of gain " + name);
    double max = scope.constant(fields.required("max"), "the max of gain " + name);
    try {
      return new Gain(name, override == null ? value : override, min, max);
    } catch (InputException e) {
      throw node.error(String.valueOf(e.getMessage()));
    }
  }

  /** The scope, with every parameter expanded. */
  Scope scope() {
    scope.expandAll();
    return scope;
  }

  List<Gain> gains() {
    return gains;
  }

  /** With the delays and the blocks that have been met so far. */
  List<Uncertainty.Parameter> uncertain(Place place) {
    try {
      return scope().operators().parameters(uncertain);
    } catch (PlacedException placed) {
      throw placed;
    } catch (InputException cause) {
      throw place.error(String.valueOf(cause.getMessage()));
    }
  }

  boolean hasRanges() {
    return !uncertain.isEmpty();
  }

  Coupling coupling() {
    return coupling;
  }

  /** Whether the file names no coupling, so that it multiplies the off-diagonal blocks. */
  boolean isCouplingImplied() {
    return couplingImplied;
  }
}
