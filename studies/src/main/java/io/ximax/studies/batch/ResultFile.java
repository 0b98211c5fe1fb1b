package io.ximax.studies.batch;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.InputException;
import io.ximax.model.document.Fields;
import io.ximax.search.checkpoint.DurableFiles;
import io.ximax.search.optimizer.Budget;
import io.ximax.studies.results.Effort;
import io.ximax.studies.results.Findings;
import io.ximax.studies.results.Json;
import io.ximax.studies.results.Result;
import io.ximax.studies.results.Status;
import io.ximax.studies.study.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A run's {@code result.json}. It is written last, so it vouches for the files beside it. */
final class ResultFile {
  private static final String NAME = "result.json";

  private final Run run;
  private final Path folder;
  private final Path file;

  ResultFile(Run run, Path folder) {
    this.run = run;
    this.folder = folder;
    file = folder.resolve(NAME);
  }

  /**
   * The stored result. A damaged one gives a warning, and counts as missing.
   *
   * @param whole whether to keep the matrices and eigenvalues, which are nearly all of its size
   * @throws InputException if it has a newer format
   */
  Result read(boolean whole, Consumer<String> warnings) throws IOException {
    if (!Files.exists(file)) {
      return new Result.Missing();
    }
    JsonNode stored = json(folder);
    if (stored.path("format").asDouble() > Json.FORMAT) {
      throw new InputException(
          file + ": " + Fields.newerFormat(stored.get("format").asText(), Json.FORMAT));
    }
    for (String key : whole ? List.<String>of() : List.of("baseline", "optimized")) {
      if (stored.get(key) instanceof ObjectNode design) {
        design.properties().removeIf(field -> field.getValue().isArray());
      }
    }
    try {
      return decode(stored);
    } catch (IllegalArgumentException malformed) {
      warnings.accept(file + " is damaged, and counts as missing");
      return new Result.Missing();
    }
  }

  /** The file as it stands, with any field that this release does not know. */
  static JsonNode json(Path folder) throws IOException {
    try {
      return Json.parse(Files.readAllBytes(folder.resolve(NAME)));
    } catch (JsonProcessingException damaged) {
      return Json.object();
    }
  }

  private Result decode(JsonNode stored) {
    Effort effort =
        new Effort(
            stored.path("evaluations").asLong(),
            Effort.Stop.valueOf(stored.path("stopReason").asText().toUpperCase(Locale.ROOT)),
            stored.path("seconds").asDouble());
    Status status = Status.valueOf(stored.path("status").asText().toUpperCase(Locale.ROOT));
    return switch (status) {
      case MISSING -> new Result.Missing();
      case INTERRUPTED -> new Result.Interrupted(effort);
      case FAILED -> new Result.Failed(effort, stored.path("error").asText());
      case DONE, INFEASIBLE ->
          new Result.Answered(
              effort,
              status == Status.DONE,
              run.kind().findings(stored),
              Json.toNotes(stored),
              budget(stored.path("budget")),
              stored.path("phases").valueStream().map(this::phase).toList(),
              seal(stored));
    };
  }

  private static Optional<Result.Seal> seal(JsonNode stored) {
    Map<String, String> files = new LinkedHashMap<>();
    stored.path("files").forEachEntry((name, digest) -> files.put(name, digest.asText()));
    return Optional.ofNullable(stored.path("modelDigest").textValue())
        .map(model -> new Result.Seal(model, files, stored.path("unrounded").asBoolean()));
  }

  private static Budget budget(JsonNode budget) {
    return new Budget(
        budget.path("evaluations").asLong(Long.MAX_VALUE),
        budget.path("seconds").asDouble(Double.POSITIVE_INFINITY));
  }

  private Result.Phase phase(JsonNode phase) {
    return new Result.Phase(
        phase.path("name").asText(),
        phase.path("evaluations").asLong(),
        Json.value(phase.path(run.merit().field())));
  }

  void write(Result.Begun result) throws IOException {
    ObjectNode stored = heading(result.status());
    if (result instanceof Result.Answered answer) {
      Findings findings = answer.findings();
      stored.setAll(findings.toJson());
      stored.set(
          "improvement",
          Json.number(
              run.merit().improvement(findings.baselineMerit(), findings.optimizedMerit())));
    }
    Effort effort = result.effort();
    stored
        .put("evaluations", effort.evaluations())
        .put("stopReason", effort.stop().label())
        .put("seconds", effort.seconds());
    if (result instanceof Result.Answered answer) {
      addSearch(stored, answer);
    } else if (result instanceof Result.Failed failed) {
      stored.put("error", failed.error());
    }
    DurableFiles.write(file, (Json.pretty(stored) + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /** The status and the settings, with null in the fields that every kind and status has. */
  private ObjectNode heading(Status status) {
    ObjectNode stored =
        Json.object().put("format", Json.FORMAT).put("id", run.id()).put("kind", run.kind().name());
    Stream.of("model", "criterion", "optimizer", "seed", "decay", "nominal")
        .forEach(stored::putNull);
    run.settings().stream()
        .filter(setting -> !setting.swept())
        .forEach(setting -> stored.set(setting.name(), Json.of(setting.value())));
    stored.set("parameters", Json.numbers(run.values()));
    stored.put("starts", run.starts()).put("status", status.label());
    Stream.of(
            "baseline",
            "optimized",
            "improvement",
            "upperBound",
            "exactMargin",
            "nominalCertified",
            "certificate")
        .forEach(stored::putNull);
    return stored;
  }

  private void addSearch(ObjectNode stored, Result.Answered answer) {
    Budget budget = answer.budget();
    stored
        .putObject("budget")
        .put("evaluations", budget.evaluations() == Long.MAX_VALUE ? null : budget.evaluations())
        .set("seconds", Json.number(budget.seconds()));
    ArrayNode phases = stored.putArray("phases");
    for (Result.Phase phase : answer.phases()) {
      phases
          .addObject()
          .put("name", phase.name())
          .put("evaluations", phase.evaluations())
          .set(run.merit().field(), Json.number(phase.merit()));
    }
    Json.withNotes(stored, answer.notes());
    answer
        .seal()
        .ifPresent(
            seal ->
                seal.files()
                    .forEach(
                        stored
                                .put("unrounded", seal.unrounded())
                                .put("modelDigest", seal.model())
                                .putObject("files")
                            ::put));
  }
}
