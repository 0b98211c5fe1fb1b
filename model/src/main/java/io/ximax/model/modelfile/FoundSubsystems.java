package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.matrixfile.SparseMatrix;
import io.ximax.model.structure.Components;
import io.ximax.model.structure.PartitionFinder;
import io.ximax.model.structure.Stabilization;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.model.system.TimeBase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Finds the subsystems of a model file that names none. They come from the model as it is written,
 * or from gains that stabilize it and depend on that alone, so they are the same under every
 * command, criterion and set value.
 */
final class FoundSubsystems {
  /** More subsystems than this are shown in the short form, if they are alike and in order. */
  private static final int MOST_LISTED = 4;

  private final Node.Mapping written;
  private final Fields fields;
  private final Map<String, SparseMatrix> files;
  private final Function<Node.Mapping, Compilation> compile;
  private final Place place;

  /** Takes the model, and a way to compile any change of it that has subsystems. */
  FoundSubsystems(
      Node.Mapping written,
      Fields fields,
      Map<String, SparseMatrix> files,
      Function<Node.Mapping, Compilation> compile) {
    this.written = written;
    this.fields = fields;
    this.files = files;
    this.compile = compile;
    place = fields.place();
  }

  /**
   * Whether the model means the same with any subsystems. Links, cones and some patterns name them.
   */
  boolean areFree() {
    return Stream.of("links", "cones").noneMatch(key -> PerturbationRules.declares(fields, key))
        && !FeedbackPattern.isDecentralized(fields.optional("K"));
  }

  /**
   * The value for the key {@code subsystems}. At gains that leave the system unstable, an
   * integrator that only feedback holds would be a subsystem which no gain reaches, so it is
   * stabilized first.
   */
  Node find() {
    boolean tunable =
        FeedbackPattern.isOne(fields.optional("K")) || !fields.entries("gains").isEmpty();
    return (tunable && areFree() && stateCount(fields, files) <= Limits.EXACT_MARGIN_STATES
            ? atStabilizingGains()
            : Optional.<Node>empty())
        .orElseGet(this::atOwnGains);
  }

  /** All the states as one. */
  Node single() {
    return list(Stream.of(Integer.toString(stateCount(fields, files))), place);
  }

  private Optional<Node> atStabilizingGains() {
    try {
      Compilation first = firstReading(written);
      Model model = first.model();
      return model.isCouplingImplied() && !model.uncertainty().isEmpty()
          ? Optional.empty()
          : Stabilization.ofWhole(model)
              .filter(gains -> !Arrays.equals(gains, Gain.values(model.gains())))
              .map(gains -> find(first, gains));
    } catch (InputException refused) {
      // Compiling the model says why.
      return Optional.empty();
    }
  }

  /**
   * The subsystems at the file's own gains, which is where releases up to 1.1.0 always found them.
   */
  Node atOwnGains() {
    Node.Mapping plain = written.without("cones").without("links");
    if (written.find("K").orElse(null) instanceof Node.Mapping k && FeedbackPattern.isOne(k)) {
      Node start = k.find("start").orElse(null);
      plain = start == null ? plain.without("K").without("B").without("C") : plain.with("K", start);
    }
    Compilation first = firstReading(plain);
    return find(first, Gain.values(first.model().gains()));
  }

  /** The subsystems of some sizes over some states in order, if those are the model's. */
  Optional<Node> given(List<String> states, int[] sizes) {
    Compilation first = firstReading(written);
    List<String> own = first.model().partition().states();
    if (states.size() != own.size()
        || !Set.copyOf(states).containsAll(own)
        || Arrays.stream(sizes).anyMatch(size -> size <= 0)
        || Arrays.stream(sizes).asLongStream().sum() != own.size()) {
      return Optional.empty();
    }
    List<int[]> groups = new ArrayList<>();
    for (int i = 0, from = 0; i < sizes.length; from += sizes[i++]) {
      groups.add(IntStream.range(from, from + sizes[i]).toArray());
    }
    return Optional.of(written(groups, states, first, fields.optional("states") != null, place));
  }

  private Compilation firstReading(Node.Mapping model) {
    int n = stateCount(fields, files);
    if (n > Limits.FORCED_STATES && !Declarations.statesCoupling(fields)) {
      throw place.error(
          "subsystems are found for up to %s states, and this model has %s; give them, as in 'subsystems: %s x 2'"
              .formatted(Limits.FORCED_STATES, n, n / 2));
    }
    // Any partition that keeps the states in order will do for a first reading.
    int size = n > Limits.FORCED_STATES ? 1 : Limits.SUBSYSTEM_STATES;
    return compile.apply(
        model.with(
            "subsystems",
            list(
                IntStream.range(0, (n + size - 1) / size)
                    .mapToObj(k -> Integer.toString(Math.min(size, n - k * size))),
                place)));
  }

  private Node find(Compilation first, double[] gains) {
    Model model = first.model();
    List<int[]> groups;
    if (!model.isCouplingImplied()) {
      groups = first.uncoupledGroups();
    } else if (PerturbationRules.declares(fields, "cones")
        || (PerturbationRules.declares(fields, "uncertain")
            && !PerturbationRules.declares(fields, "links"))) {
      groups = List.of(IntStream.range(0, model.partition().stateCount()).toArray());
    } else {
      groups = weaklyCoupled(model, gains, place);
    }
    if (groups.stream().anyMatch(group -> group.length > Limits.SUBSYSTEM_STATES)) {
      throw place.error(
          "no subsystems of up to %s states were found; give them under 'subsystems'"
              .formatted(Limits.SUBSYSTEM_STATES));
    }
    return written(
        groups, model.partition().states(), first, fields.optional("states") != null, place);
  }

  /**
   * At ξ = 0 only the diagonal blocks of E are left. One that is singular takes in its neighbours.
   */
  private static List<int[]> withRegularE(List<int[]> found, DMatrixRMaj e) {
    Components components = new Components(e.numRows);
    found.forEach(group -> Arrays.stream(group).forEach(state -> components.join(group[0], state)));
    boolean merged = false;
    for (int[] group : found) {
      boolean singular = Matrices.inverse(IrreducibleBlocks.part(e, group)) == null;
      for (int k = 0; singular && k < group.length * e.numRows; k++) {
        int own = group[k / e.numRows];
        int other = k % e.numRows;
        merged |= (e.get(own, other) != 0 || e.get(other, own) != 0) && components.join(own, other);
      }
    }
    return merged ? withRegularE(components.groups(), e) : found;
  }

  private static int stateCount(Fields fields, Map<String, SparseMatrix> files) {
    Node states = fields.optional("states");
    if (states != null) {
      return states.asList().size();
    }
    SparseMatrix file = files.get("A");
    return file != null ? file.rows() : WrittenMatrix.rows(fields.required("A"), "A", 0).size();
  }

  private static List<int[]> weaklyCoupled(Model model, double[] gains, Place place) {
    List<DMatrixRMaj> matrices = model.matrices(gains, 1);
    DMatrixRMaj p = Matrices.quotient(matrices.get(0), matrices.get(1));
    if (p == null || !(CommonOps_DDRM.elementMaxAbs(p) < Limits.COEFFICIENT)) {
      throw place.error(
          p == null
              ? "E is singular: the equations do not determine every derivative"
              : "a coefficient of the state matrix is above the limit of 1e100; choose other"
                  + " units");
    }
    return withRegularE(PartitionFinder.find(p, new TimeBase(model.period(), 0)), matrices.get(0));
  }

  /**
   * A name that is eliminated, or that {@code neutral} removes, has to be listed somewhere, and
   * goes with the smallest.
   */
  private static Node written(
      List<int[]> found, List<String> states, Compilation first, boolean byName, Place place) {
    List<String> all = first.stateNames();
    List<String> kept = states.stream().map(first::hostOf).toList();
    List<int[]> groups = withHosts(found, kept);
    Map<String, Integer> positions = new LinkedHashMap<>();
    all.forEach(name -> positions.put(name, positions.size()));
    List<List<Integer>> members = new ArrayList<>();
    for (int[] group : groups) {
      members.add(
          Arrays.stream(group)
              .mapToObj(state -> positions.remove(kept.get(state)))
              .filter(Objects::nonNull)
              .collect(Collectors.toCollection(ArrayList::new)));
    }
    Collections.min(members, Comparator.comparingInt(List::size)).addAll(positions.values());
    return new Node.Sequence(
        members.stream()
            .map(
                own ->
                    list(
                        own.stream()
                            .sorted()
                            .map(k -> byName ? all.get(k) : Integer.toString(k + 1)),
                        place))
            .toList(),
        place);
  }

  /** States that go with one listed name cannot be parted. */
  private static List<int[]> withHosts(List<int[]> groups, List<String> hosts) {
    Components components = new Components(hosts.size());
    groups.forEach(
        group -> Arrays.stream(group).forEach(state -> components.join(group[0], state)));
    Map<String, Integer> first = new HashMap<>();
    boolean merged = false;
    for (int state = 0; state < hosts.size(); state++) {
      int own = state;
      merged |= components.join(first.computeIfAbsent(hosts.get(state), host -> own), state);
    }
    return merged ? components.groups() : groups;
  }

  private static Node list(Stream<String> items, Place place) {
    return new Node.Sequence(items.<Node>map(item -> new Node.Scalar(item, place)).toList(), place);
  }

  /** The line of a model file that gives those subsystems. */
  static String line(Node subsystems) {
    List<String> states =
        subsystems.asList().stream()
            .flatMap(group -> group.asList().stream())
            .map(state -> state.text("a state"))
            .toList();
    int count = subsystems.asList().size();
    if (count > MOST_LISTED
        && subsystems.asList().stream()
            .allMatch(group -> group.asList().size() * count == states.size())
        && IntStream.range(0, states.size())
            .allMatch(k -> states.get(k).equals(Integer.toString(k + 1)))) {
      return "subsystems: %s x %s".formatted(count, states.size() / count);
    }
    return subsystems.asList().stream()
        .map(
            group ->
                group.asList().stream()
                    .map(state -> quoted(state.text("a state")))
                    .collect(Collectors.joining(", ", "[", "]")))
        .collect(Collectors.joining(", ", "subsystems: [", "]"));
  }

  private static String quoted(String name) {
    return name.matches("(?!null$)[\\p{L}\\p{N}_][\\p{L}\\p{N}_']*")
        ? name
        : "'" + name.replace("'", "''") + "'";
  }
}
