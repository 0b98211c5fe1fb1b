package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import io.ximax.model.matrixfile.SparseMatrix;
import io.ximax.model.system.Feedback;
import io.ximax.model.system.Gain;
import io.ximax.work.Once;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code K: {pattern, limit, start}}, which makes each free entry of K a gain. */
final class FeedbackPattern implements MadeGains {
  private final Fields fields;
  private final Feedback feedback;

  private final Supplier<PlantScale> scale;

  private FeedbackPattern(Fields fields, Feedback feedback, Supplier<PlantScale> scale) {
    this.scale = scale;
    this.fields = fields;
    this.feedback = feedback;
  }

  static boolean isOne(@Nullable Node k) {
    return k instanceof Node.Mapping mapping
        && Stream.of("pattern", "limit", "start").anyMatch(key -> mapping.find(key).isPresent());
  }

  /**
   * Reads it, if a model has one. The free entries are those of the model as it is written,
   * whatever is set later.
   */
  static @Nullable FeedbackPattern of(Node.Mapping written, Map<String, SparseMatrix> files) {
    Fields model = ModelFile.fields(written);
    if (!isOne(model.optional("K"))) {
      return null;
    }
    Fields fields = Fields.of(model.required("K"), "K", "pattern", "limit", "start");
    if (model.optional("B") == null) {
      throw fields.place().error("a pattern for K needs the input matrix B");
    }
    Scope scope = new Declarations(model, Map.of(), null, null).scope();
    Layout layout = Layout.read(model, false);
    MatrixForm form = new MatrixForm(model, files, scope, layout, null);
    SymbolicMatrix b = form.inputs();
    SymbolicMatrix c = form.outputs();
    int inputs = b.columns();
    int outputs = c.rows().size();
    if ((double) inputs * outputs > Limits.ENTRIES) {
      throw fields
          .place()
          .error(
              "K is %s x %s, above the limit of %s entries"
                  .formatted(inputs, outputs, Limits.ENTRIES));
    }
    BiPredicate<Integer, Integer> free = freedom(fields.required("pattern"), b, c, scope, layout);
    List<Feedback.Entry> entries =
        IntStream.range(0, inputs * outputs)
            .filter(k -> free.test(k / outputs, k % outputs))
            .limit(Limits.GAINS + 1L)
            .mapToObj(k -> new Feedback.Entry(k / outputs, k % outputs))
            .toList();
    if (entries.isEmpty() || entries.size() > Limits.GAINS) {
      throw fields
          .required("pattern")
          .error(
              entries.isEmpty()
                  ? "the pattern leaves no entry of K free"
                  : "the pattern leaves more entries of K free than the limit of " + Limits.GAINS);
    }
    return new FeedbackPattern(
        fields,
        new Feedback(inputs, outputs, entries),
        new Once<>(
            () ->
                new PlantScale(
                    written.with(
                        "K",
                        model
                            .required("K")
                            .asMapping("K")
                            .without("start")
                            .with("limit", PlantScale.ENDLESS)),
                    files,
                    entries.size())));
  }

  /** Whether a K has no matrix whose order could matter. */
  static boolean isOnlyNamed(@Nullable Node k) {
    return k instanceof Node.Mapping mapping
        && mapping.find("pattern").filter(FeedbackPattern::isNamed).isPresent()
        && mapping.find("start").isEmpty();
  }

  private static boolean isNamed(Node pattern) {
    return pattern instanceof Node.Scalar scalar && scalar.value().strip().matches("\\p{L}+");
  }

  private static boolean isFull(Node named) {
    return new Node.Scalar(named.text("pattern").replaceFirst("(?i)ised$", "ized"), named.place())
        .choice("pattern", List.of("decentralized", "full"))
        .equals("full");
  }

  /** Whether the subsystems decide which entries of a K are free. */
  static boolean isDecentralized(@Nullable Node k) {
    return k instanceof Node.Mapping mapping
        && mapping
            .find("pattern")
            .filter(pattern -> isNamed(pattern) && !isFull(pattern))
            .isPresent();
  }

  private static BiPredicate<Integer, Integer> freedom(
      Node pattern, SymbolicMatrix b, SymbolicMatrix c, Scope scope, Layout layout) {
    if (!isNamed(pattern)) {
      double[][] given = numbers(pattern, "the pattern of K", b.columns(), c.rows().size(), scope);
      if (Arrays.stream(given)
          .flatMapToDouble(Arrays::stream)
          .anyMatch(entry -> entry != 0 && entry != 1)) {
        throw pattern.error(
            "the pattern of K must hold only 0 and 1; give starting values under 'start'");
      }
      return (i, j) -> given[i][j] == 1;
    }
    if (isFull(pattern)) {
      return (i, j) -> true;
    }
    int[] ofInputs = owners(b, /* byColumns= */ true, layout, scope);
    int[] ofOutputs = owners(c, /* byColumns= */ false, layout, scope);
    return (i, j) -> ofInputs[i] >= 0 && ofInputs[i] == ofOutputs[j];
  }

  /**
   * For each column of B or row of C, the first subsystem in which its norm is largest, or −1 if it
   * is 0.
   */
  private static int[] owners(
      SymbolicMatrix matrix, boolean byColumns, Layout layout, Scope scope) {
    List<Map<Integer, Double>> norms =
        Stream.<Map<Integer, Double>>generate(TreeMap::new)
            .limit(byColumns ? matrix.columns() : matrix.rows().size())
            .toList();
    for (int row = 0; row < matrix.rows().size(); row++) {
      for (var entry : matrix.rows().get(row).entrySet()) {
        double size = 0;
        for (var term : entry.getValue().terms().entrySet()) {
          if (!term.getValue().isConstant()) {
            throw matrix
                .place()
                .error(
                    matrix.key()
                        + " depends on a gain, so it does not say which subsystem is whose; give"
                        + " the pattern of K as a matrix");
          }
          size +=
              term.getKey().isNominal() && term.getKey().power() == 0
                  ? scope.denominators().nominalFactor(term.getKey(), term.getValue())
                  : 0;
        }
        norms
            .get(byColumns ? entry.getKey() : row)
            .merge(
                layout.partition().owner(layout.state(byColumns ? row : entry.getKey())),
                Math.abs(size),
                StrictMath::hypot);
      }
    }
    return norms.stream()
        .mapToInt(
            own ->
                own.entrySet().stream()
                    .filter(norm -> norm.getValue() > 0)
                    .max(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey)
                    .orElse(-1))
        .toArray();
  }

  private static double[][] numbers(Node node, String what, int rows, int columns, Scope scope) {
    SymbolicMatrix matrix =
        SymbolicMatrix.written(
            node, columns == 1 ? "B" : "K", what, columns == 1 ? rows : columns, scope);
    matrix.expect(rows, columns, "to fit the columns of B and the rows of C");
    double[][] numbers = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (var entry : matrix.rows().get(i).entrySet()) {
        Coefficient value = entry.getValue().asCoefficient();
        if (value == null || !value.isConstant()) {
          throw node.error(what + " must be made of plain numbers");
        }
        numbers[i][entry.getKey()] = value.factor();
      }
    }
    return numbers;
  }

  /** Whether ximax chooses its limits. */
  boolean isOpen() {
    return fields.optional("limit") == null;
  }

  Feedback feedback() {
    return feedback;
  }

  @Override
  public List<String> names() {
    return feedback.entries().stream().map(Feedback.Entry::name).toList();
  }

  @Override
  public Place place() {
    return fields.place();
  }

  @Override
  public List<Gain> gains(Scope scope, Map<String, Double> overrides) {
    OptionalDouble stated = MadeGains.limit(fields, scope, "K");
    Node given = fields.optional("start");
    double[][] start =
        given == null
            ? new double[feedback.inputs()][feedback.outputs()]
            : numbers(given, "the start of K", feedback.inputs(), feedback.outputs(), scope);
    List<Gain> gains = new ArrayList<>();
    for (Feedback.Entry entry : feedback.entries()) {
      double value = overrides.getOrDefault(entry.name(), start[entry.row()][entry.column()]);
      double limit =
          stated.orElseGet(() -> Math.max(scale.get().limit(gains.size()), 10 * Math.abs(value)));
      try {
        gains.add(new Gain(entry.name(), value, -limit, limit));
      } catch (InputException outside) {
        throw place().error(String.valueOf(outside.getMessage()));
      }
      start[entry.row()][entry.column()] = 0;
    }
    for (int k = 0; given != null && k < start.length * feedback.outputs(); k++) {
      if (start[k / feedback.outputs()][k % feedback.outputs()] != 0) {
        throw given.error(
            "the start of K is not 0 in row %s, column %s, which the pattern does not leave free"
                .formatted(k / feedback.outputs() + 1, k % feedback.outputs() + 1));
      }
    }
    return gains;
  }

  /** K in terms of its gains, which follow so many others. */
  SymbolicMatrix symbolic(int firstGain) {
    List<Map<Integer, Form>> rows =
        Stream.<Map<Integer, Form>>generate(TreeMap::new).limit(feedback.inputs()).toList();
    int register = firstGain;
    for (Feedback.Entry entry : feedback.entries()) {
      rows.get(entry.row()).put(entry.column(), Form.of(new Coefficient(1, register++)));
    }
    return new SymbolicMatrix("K", place(), feedback.outputs(), rows);
  }
}
