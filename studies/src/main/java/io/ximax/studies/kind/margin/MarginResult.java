package io.ximax.studies.kind.margin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.Note;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Method;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.assessment.Stability;
import io.ximax.model.assessment.StableRange;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.system.Model;
import io.ximax.search.design.margin.MarginProblem;
import io.ximax.studies.results.Cell;
import io.ximax.studies.results.CouplingRole;
import io.ximax.studies.results.Findings;
import io.ximax.studies.results.Json;
import io.ximax.studies.results.Reach;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Worst;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a margin run found, and its fields of {@code result.json}.
 *
 * @param upperBound NaN where none was established
 * @param globalBound the same over all gains too
 * @param certificate its path in the study's folder, if the margin has a verified one
 * @param ownGains the best design at the model's own gains, if the optimized ones are {@link
 *     #isSlower() slower} or gain nothing
 * @param decomposition how the quadratic criterion's LMIs were split, if there were any
 */
record MarginResult(
    Question question,
    Design baseline,
    Design optimized,
    double upperBound,
    double globalBound,
    Finding<Double> exactMargin,
    boolean nominalCertified,
    boolean atLimit,
    Optional<String> certificate,
    Whole whole,
    Optional<String> decomposition,
    Robustness robustness,
    Optional<MarginResult> ownGains)
    implements Findings {
  private static final double TIE = 2e-4;

  /**
   * What was asked. The period is 0 in continuous time, and the limit NaN in results of release
   * 1.0.0.
   *
   * @param applicable the criteria that can take the model. Results up to release 1.1.0 name none
   */
  record Question(
      String criterion,
      boolean fixGains,
      double decay,
      double nominal,
      double limit,
      double period,
      List<String> applicable,
      Goal goal,
      CouplingRole role,
      String couplingName) {
    static Question of(MarginProblem problem, boolean fixGains, Goal goal, boolean forced) {
      Model model = problem.model();
      return new Question(
          problem.criterion().name(),
          fixGains,
          problem.decay(),
          model.coupling().nominal(),
          model.coupling().limit(),
          model.period(),
          Method.applicable(model, new SizeGates(forced)).stream().map(Criterion::name).toList(),
          goal,
          CouplingRole.of(model),
          model.coupling().name());
    }
  }

  /**
   * What is known of the whole system at the optimized gains. Release 1.0.0 stored none of it.
   *
   * @param evidence the path of the verdict's proof or witness, unless the certificate is that
   */
  record Whole(
      Optional<Stability> verdict, Optional<StableRange> stableRange, Optional<String> evidence) {
    private static Whole fromJson(JsonNode result) {
      JsonNode range = result.path("stableRange");
      return new Whole(
          Stream.of(Stability.values())
              .filter(verdict -> verdict.label().equals(result.path("verdict").asText()))
              .findFirst(),
          range.isArray()
              ? Optional.of(new StableRange(Json.value(range.path(0)), Json.value(range.path(1))))
              : Optional.empty(),
          Optional.ofNullable(result.path("verdictCertificate").textValue()));
    }
  }

  /** The result of a run that has an answer. */
  static MarginResult of(Row row) {
    return row.findings(MarginResult.class).orElseThrow();
  }

  static MarginResult fromJson(JsonNode result) {
    return new MarginResult(
        new Question(
            result.path("criterion").asText(),
            result.path("fixGains").asBoolean(),
            Json.value(result.path("decay")),
            Json.value(result.path("nominal")),
            Json.value(result.path("limit")),
            result.path("dt").asDouble(),
            result.path("applicable").valueStream().map(JsonNode::asText).toList(),
            Goal.labelled(result.path("goal").asText()),
            CouplingRole.labelled(result.path("couplingRole").asText()),
            result.path("couplingName").asText("xi")),
        Design.fromJson(result.path("baseline")),
        Design.fromJson(result.path("optimized")),
        Json.value(result.path("upperBound")),
        Json.value(result.path("globalBound")),
        exactMargin(result),
        result.path("nominalCertified").asBoolean(),
        result.path("atLimit").asBoolean(),
        Optional.ofNullable(result.path("certificate").textValue()),
        Whole.fromJson(result),
        Optional.ofNullable(result.path("decomposition").textValue()),
        Robustness.fromJson(result),
        Optional.ofNullable(result.get("ownGains")).map(MarginResult::fromJson));
  }

  /** Null means none, unless a note's code says otherwise. A note without a code might. */
  private static Finding<Double> exactMargin(JsonNode result) {
    if (result.path("exactMargin").isNumber()) {
      return new Finding.Found<>(result.get("exactMargin").doubleValue());
    }
    for (Note note : Json.toNotes(result)) {
      if (note.code() == Note.Code.EXACT_MARGIN_SKIPPED) {
        return new Finding.Skipped<>(note);
      }
      if (note.code() == Note.Code.EXACT_MARGIN_NOT_KNOWN || note.code() == Note.Code.UNSPECIFIED) {
        return new Finding.NotKnown<>(note);
      }
    }
    return new Finding.None<>();
  }

  @Override
  public ObjectNode toJson() {
    ObjectNode result =
        Json.object()
            .put("criterion", question.criterion())
            .put("goal", question.goal().label())
            .put("couplingRole", question.role().label())
            .put("couplingName", question.couplingName())
            .put("fixGains", question.fixGains())
            .put("decay", question.decay())
            .put("nominal", question.nominal())
            .set("limit", Json.number(question.limit()));
    result
        .put("dt", question.period() > 0 ? question.period() : null)
        .put("verdict", whole.verdict().map(Stability::label).orElse(null));
    if (!question.applicable().isEmpty()) {
      result.set("applicable", Json.texts(question.applicable()));
    }
    result.set("stableRange", Json.range(whole.stableRange()));
    result.put("verdictCertificate", whole.evidence().orElse(null));
    robustness.addTo(result);
    result.set("baseline", baseline.toJson());
    result.set("optimized", optimized.toJson());
    decomposition.ifPresent(split -> result.put("decomposition", split));
    ownGains.ifPresent(own -> result.set("ownGains", own.toJson()));
    result.set("upperBound", Json.number(upperBound));
    result.set("globalBound", Json.number(globalBound));
    result.set("exactMargin", Json.number(exactMargin));
    return result
        .put("nominalCertified", nominalCertified)
        .put("atLimit", atLimit)
        .put("verified", verified())
        .put("certificate", certificate.orElse(null));
  }

  @Override
  public List<String> files() {
    return Stream.concat(
            proofs().stream(), Stream.of(Shelf.DESIGN).filter(name -> optimizedMerit() > 0))
        .toList();
  }

  @Override
  public List<String> proofs() {
    return Stream.concat(
            Stream.of(certificate, whole.evidence(), robustness.witness())
                .flatMap(Optional::stream)
                .map(path -> path.substring(path.lastIndexOf('/') + 1)),
            Stream.concat(
                robustness
                    .signOff()
                    .certificates()
                    .map(path -> path.substring(path.lastIndexOf('/') + 1)),
                ownGains.stream().flatMap(own -> own.proofs().stream())))
        .toList();
  }

  /**
   * Whether the optimized gains make the slowest mode more than twice as slow as the model's own. A
   * user who has required a decay rate, and is proved to get it, has said how slow will do, and one
   * who has requirements what else will.
   */
  boolean isSlower() {
    return isSlower(baseline.decayRate(), optimized.decayRate())
        && !(question.decay() > 0 && nominalCertified)
        && question.goal() == Goal.MARGIN
        && robustness.signOff().requirements().isEmpty();
  }

  static boolean isSlower(double rateBefore, double rateAfter) {
    return rateBefore > 0 && rateAfter < 0.5 * rateBefore;
  }

  /**
   * Whether its margin is another's, or more, to within the accuracy of a search, and its verdict
   * as good.
   */
  boolean isAsGoodAs(MarginResult other) {
    return optimizedMerit() >= (1 - TIE) * other.optimizedMerit()
        && optimizedMerit() > 0
        && (nominalCertified || !other.nominalCertified)
        && rank() <= other.rank();
  }

  MarginResult with(MarginResult atOwnGains) {
    return new MarginResult(
        question,
        baseline,
        optimized,
        upperBound,
        globalBound,
        exactMargin,
        nominalCertified,
        atLimit,
        certificate,
        whole,
        decomposition,
        robustness,
        Optional.of(atOwnGains));
  }

  /** Stable with its requirements met comes first, and unstable last. */
  int rank() {
    return hasVerdict(Stability.STABLE)
        ? (robustness.signOff().isMet() ? 0 : 1)
        : hasVerdict(Stability.UNSTABLE) ? 3 : 2;
  }

  boolean hasVerdict(Stability verdict) {
    return whole.verdict().equals(Optional.of(verdict));
  }

  boolean isUnder(Criterion criterion) {
    return question.criterion().equals(criterion.name());
  }

  /** Whether its method has a G_i for each subsystem. */
  boolean hasFunctions() {
    return Method.hasFunctions(Criteria.named(question.criterion()));
  }

  boolean verified() {
    return certificate.isPresent();
  }

  /** The margin of the worst case, or NaN. */
  double worstValue() {
    return robustness.worst().map(Worst::margin).orElse(Double.NaN);
  }

  /** The exact margin, or NaN. */
  double exactValue() {
    return exactMargin.value().orElse(Double.NaN);
  }

  @Override
  public double baselineMerit() {
    return baseline.merit();
  }

  @Override
  public double optimizedMerit() {
    return optimized.merit();
  }

  @Override
  public Map<String, Double> gains() {
    return optimized.gains();
  }

  @Override
  public boolean isTuned() {
    return !optimized.gains().equals(baseline.gains());
  }

  @Override
  public double nominal() {
    return question.nominal();
  }

  @Override
  public Cell cell(double merit) {
    return Cell.of(merit, RoundingMode.FLOOR);
  }

  @Override
  public boolean isNews(Note note) {
    // A trade-off has a line of its own, and a proved decay rate is what the user asked for.
    return note.code() == Note.Code.SLOWER_MODE
        ? !isSlower() && !(question.decay() > 0 && nominalCertified)
        : question.role().isNews(note);
  }

  @Override
  public double mark() {
    return hasMargin() ? Math.abs(nominal()) : Double.NaN;
  }

  /** Whether a margin was sought, and means something. */
  boolean hasMargin() {
    return question.goal() == Goal.MARGIN && question.role() != CouplingRole.NONE;
  }

  Reach reach() {
    return new Reach(
        question.role(),
        question.couplingName(),
        nominal(),
        robustness.parameters(),
        robustness.cones() > 0);
  }

  /** What no proof can pass: the worst case, or else the exact margin, or NaN. */
  double ceiling() {
    return robustness.worst().map(Worst::margin).orElse(exactValue());
  }

  @Override
  public boolean isSearched() {
    return hasMargin() || question.goal() == Goal.DECAY;
  }
}
