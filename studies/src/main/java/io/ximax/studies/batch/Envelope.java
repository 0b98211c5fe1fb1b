package io.ximax.studies.batch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Outcome;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Json;
import io.ximax.studies.results.Merit;
import io.ximax.studies.study.Run;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields of {@code result.json} that every kind of run has. */
final class Envelope {
  private Envelope() {}

  /** A result with its status and settings, and null for all that is not known yet. */
  static ObjectNode of(Run run, String status) {
    ObjectNode result =
        Json.object().put("format", Json.FORMAT).put("id", run.id()).put("kind", run.kind().name());
    Stream.of("model", "criterion", "optimizer", "seed", "decay", "nominal")
        .forEach(result::putNull);
    run.settings().stream()
        .filter(setting -> !setting.swept())
        .forEach(setting -> result.set(setting.name(), setting.value()));
    result.set("parameters", Json.numbers(run.values()));
    result.put("starts", run.starts()).put("status", status);
    Stream.of(
            "baseline",
            "optimized",
            "improvement",
            "upperBound",
            "exactMargin",
            "nominalCertified",
            "certificate")
        .forEach(result::putNull);
    return result;
  }

  static ObjectNode stopped(ObjectNode result, long evaluations, String reason, double seconds) {
    return result.put("evaluations", evaluations).put("stopReason", reason).put("seconds", seconds);
  }

  static ObjectNode finished(
      Run run, Kind.Findings findings, Outcome outcome, DesignProblem<?> problem, double seconds) {
    ObjectNode result =
        of(run, findings.feasible() ? "done" : "infeasible").setAll(findings.fields());
    Merit merit = run.kind().merit();
    result.set(
        "improvement",
        Json.number(
            merit.improvement(
                Json.value(result.at("/baseline/" + merit.field())), meritOf(run, result))));
    if (result.hasNonNull("certificate")) {
      result.put("certificate", StudyFolder.pathOf(run) + "/" + result.get("certificate").asText());
    }
    stopped(
        result,
        outcome.evaluations(),
        outcome.stopReason().name().toLowerCase(Locale.ROOT),
        seconds);
    Budget budget = run.allowance().budget(problem.defaultEvaluations());
    result
        .putObject("budget")
        .put("evaluations", budget.evaluations() == Long.MAX_VALUE ? null : budget.evaluations())
        .set("seconds", Json.number(budget.seconds()));
    ArrayNode phases = result.putArray("phases");
    for (Outcome.Milestone phase : outcome.phases()) {
      phases
          .addObject()
          .put("name", phase.phase())
          .put("evaluations", phase.evaluations())
          .set(merit.field(), Json.number(problem.merit(phase.score())));
    }
    return result.set("notes", Json.texts(findings.notes()));
  }

  static double meritOf(Run run, JsonNode result) {
    return Json.value(result.at("/optimized/" + run.kind().merit().field()));
  }

  /** Whether a result is a run's answer, as opposed to a record that it failed or was stopped. */
  static boolean isAnswer(@Nullable JsonNode result) {
    return result != null && Set.of("done", "infeasible").contains(result.path("status").asText());
  }

  /** Whether a budget has grown where it stopped a result. The budget is asked for only then. */
  static boolean canGoFurther(JsonNode result, Supplier<Budget> budget) {
    return switch (result.path("stopReason").asText()) {
      case "evaluations" -> budget.get().evaluations() > result.at("/budget/evaluations").asLong();
      case "time" -> budget.get().seconds() > result.at("/budget/seconds").asDouble();
      default -> false;
    };
  }

  /** {@code history.csv}. The merit is empty while no design is feasible. */
  static byte[] history(Run run, Outcome outcome, DesignProblem<?> problem) {
    Csv csv = new Csv(List.of("evaluations", run.kind().merit().field(), "phase"));
    for (Outcome.Milestone step : outcome.history()) {
      csv.add(
          Json.array()
              .add(step.evaluations())
              .add(Json.number(problem.merit(step.score())))
              .add(step.phase()));
    }
    return csv.toBytes();
  }
}
