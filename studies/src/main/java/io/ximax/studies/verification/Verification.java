package io.ximax.studies.verification;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.InputException;
import io.ximax.model.assessment.ModelMatch;
import io.ximax.model.assessment.Stability;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Refutation;
import io.ximax.model.certificate.Verdict;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.declared.Requirement;
import io.ximax.model.document.PlacedException;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The exact check of one certificate file.
 *
 * @param set the values that were set in its model, as far as they are known
 * @param subsystems the sizes that it records
 * @param comparison with a model, if one was given
 */
public record Verification(
    Path file,
    Evidence evidence,
    Map<String, Double> set,
    int[] subsystems,
    Verdict verdict,
    Optional<Comparison> comparison) {
  /**
   * Whether the certificate is about a model.
   *
   * @param model as the user named it
   * @param nominal the model's nominal coupling, or NaN if it is another model
   * @param declares whether the model has anything uncertain
   */
  public record Comparison(
      String model,
      ModelMatch match,
      double nominal,
      boolean declares,
      List<Requirement> requirements) {
    Optional<String> difference() {
      return match.difference();
    }
  }

  /** Checks a file. */
  public static Verification of(Path file) {
    CertificateFile.Contents contents = CertificateFile.open(file);
    Evidence evidence = contents.evidence();

    Map<String, Double> set =
        new LinkedHashMap<>(contents.set() == null ? setBeside(file) : contents.set());
    set.keySet().removeAll(evidence.subject().gains().keySet());
    return new Verification(
        file, evidence, set, contents.subsystems(), Verifier.verify(evidence), Optional.empty());
  }

  /** Release 1.0.0 kept the set values only in the run's result. */
  private static Map<String, Double> setBeside(Path file) {
    try {
      return Json.toNumbers(
          Json.parse(Files.readAllBytes(file.resolveSibling("result.json"))).path("parameters"));
    } catch (IOException none) {
      return Map.of();
    }
  }

  /** The same, compared with a model at the certificate's gains and set values. */
  public Verification against(ModelFile model, String name) {
    Comparison first = compare(model, name);
    Comparison found =
        first.match.isRelated()
            ? first
            : model
                .withSubsystemsOf(evidence.subject().states(), subsystems)
                .map(other -> compare(other, name))
                .filter(other -> other.match.isRelated())
                .orElse(first);
    if (Double.isNaN(found.nominal)) {
      // A model that is wrong by itself is bad input, and no mismatch.
      model.compile().system();
    }
    return new Verification(file, evidence, set, subsystems, verdict, Optional.of(found));
  }

  private Comparison compare(ModelFile model, String name) {
    try {
      Model compiled = model.compile(set);
      return new Comparison(
          name,
          ModelMatch.of(evidence, compiled),
          compiled.coupling().nominal(),
          !compiled.uncertainty().isCertain(),
          compiled.loops().requirements());
    } catch (PlacedException e) {
      return new Comparison(
          name, new ModelMatch(Optional.of(e.problem()), false), Double.NaN, false, List.of());
    }
  }

  /** Whether the claim is proved, and is about the model if one was given. */
  public boolean holds() {
    return verdict.verified() && comparison.flatMap(Comparison::difference).isEmpty();
  }

  /** The requirement of the model that it proves. */
  Optional<Requirement> requirement() {
    return comparison.filter(found -> holds()).stream()
        .flatMap(found -> found.requirements.stream())
        .filter(
            own ->
                own.probe().equals(evidence.uncertainty().probe()) && evidence.end() >= own.size())
        .findFirst();
  }

  public ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("certificate", file.toString())
            .put("model", evidence.subject().model())
            .put("verified", holds())
            .put("explanation", VerificationText.explanation(this));
    json.put("claim", claim());
    json.put("requirement", requirement().map(Requirement::name).orElse(null));
    json.set("gains", Json.numbers(evidence.subject().gains()));
    json.set("set", Json.numbers(set));
    json.put("rounded", comparison.map(found -> found.match().rounded()).orElse(null));
    return json.put(
        "matchesModel", comparison.map(found -> found.difference().isEmpty()).orElse(null));
  }

  /** The element for a file that could not be checked. */
  public static ObjectNode refusal(Path file, InputException cause) {
    ObjectNode json =
        Json.object()
            .put("certificate", file.toString())
            .put("verified", false)
            .put("explanation", cause.getMessage());
    Stream.of("model", "claim", "requirement", "gains", "set", "rounded", "matchesModel")
        .forEach(json::putNull);
    return json;
  }

  /** A witness that was asked about a decay rate may show no more than that the rate is missed. */
  private String claim() {
    Refutation witness = evidence.refutation().orElse(null);
    if (witness != null) {
      return witness.level() >= (evidence.subject().isDiscrete() ? 1 : 0)
          ? Stability.UNSTABLE.label()
          : "slow";
    }
    return Stability.STABLE.label();
  }
}
