package io.ximax.studies.verification;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.InputException;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.ModelMatch;
import io.ximax.model.assessment.Stability;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verdict;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.declared.Probe;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Proofs and witnesses with delays, dynamic blocks and what varies in time, with their parts
 * spoilt.
 */
class DelayCertificateTest {
  private static final JsonMapper JSON = new JsonMapper();

  private static final String SERVO = "plant: 3/(s^3 + 4*s^2 + 3*s)\ncontroller: 1";
  private static final String POCKET =
      "uncertain: {T: {nominal: 1, min: 0.5, max: 1.5}}\n"
          + "equations: [x'' - 0.1*x' + 2*x = x(t - T)]";
  private static final String ADDITIVE =
      "uncertain: {e: {dynamic: 0.25/(0.15*s + 1)}}\n"
          + "plant: 4/(s^2 + 0.8*s + 4) + e\n"
          + "controller: (s + 1)/(0.1*s + 1) + 2/s";
  private static final String SATURATION =
      "uncertain: {e: {nominal: 0, min: 0, max: 1, varying: true}}\n"
          + "equations: [x' = -x + u(t - 0.1), u = -e*x]";

  @TempDir Path folder;

  private static Model model(String text) {
    return ModelFile.parse(text).compile();
  }

  private static Assessment full(String text) {
    return Assessor.of(model(text)).baseline(Criteria.FULL);
  }

  private static Evidence proof(String text) {
    return full(text).certificate().value().orElseThrow();
  }

  private Evidence read(JsonNode file) throws IOException {
    return CertificateFile.readEvidence(
        Files.writeString(folder.resolve("certificate.json"), file.toString()));
  }

  /** Why a file is not accepted after an edit, which it was before. */
  private String rejection(Evidence evidence, Consumer<ObjectNode> edit) throws IOException {
    ObjectNode file = (ObjectNode) JSON.readTree(CertificateFile.toJson(evidence));
    assertThat(Verifier.verify(read(file)).verified()).isTrue();
    edit.accept(file);
    try {
      Verdict verdict = Verifier.verify(read(file));
      assertThat(verdict.verified()).isFalse();
      return verdict.explanation();
    } catch (InputException malformed) {
      return malformed.getMessage();
    }
  }

  private static ObjectNode object(JsonNode file, String pointer) {
    return (ObjectNode) file.at(pointer);
  }

  private static void scale(JsonNode numbers, double factor) {
    IntStream.range(0, numbers.size())
        .forEach(k -> ((ArrayNode) numbers).set(k, factor * numbers.get(k).asDouble()));
  }

  @Test
  void theOtherArcOfADelayIsRejected() throws IOException {
    Evidence proof = proof(POCKET);
    assertThat(rejection(proof, file -> file.findValues("last").forEach(end -> scale(end, -1))))
        .contains("no arc or disc that holds");
    assertThat(
            rejection(
                proof,
                file ->
                    file.findParents("last")
                        .forEach(
                            arc -> {
                              JsonNode first = arc.get("first");
                              ((ObjectNode) arc)
                                  .set("first", ((ObjectNode) arc).replace("last", first));
                            })))
        .contains("no arc or disc that holds");
  }

  @Test
  void aDelayNeedsItsWholeTurnsAndItsWholeDiscAtInfinity() throws IOException {
    Evidence proof = proof(POCKET);
    assertThat(
            rejection(
                proof,
                file ->
                    file.findParents("radius")
                        .forEach(disc -> ((ObjectNode) disc).put("radius", 0.999))))
        .contains("no arc or disc that holds");
    assertThat(
            rejection(
                proof,
                file ->
                    object(file, "/uncertain/0")
                        .put("nominal", 1.001)
                        .put("min", 0.501)
                        .put("max", 1.501)))
        .containsAnyOf("no arc or disc that holds", "do not cover");
    assertThat(rejection(proof, file -> object(file, "/uncertain/0").remove("floor")))
        .contains("a delay below 0");
  }

  @Test
  void aCoverWithoutItsAnchorIsRejected() throws IOException {
    Evidence proof = proof(POCKET);
    assertThat(rejection(proof, file -> object(file, "/covers/0").remove("anchor")))
        .contains("malformed");
    assertThat(rejection(proof, file -> object(file, "/covers/0").remove("approximants")))
        .contains("needs an approximant");
    assertThat(
            rejection(proof, file -> object(file, "/covers/0/approximants/0").put("gain", 0.999)))
        .containsAnyOf("no arc or disc that holds", "the anchor fails");
  }

  /** Its approximant of order 1 is stable too, but lags too little for the cells. */
  @Test
  void anApproximantMustLieWithinTheArcs() throws IOException {
    assertThat(
            rejection(
                proof("equations: [x' = -x(t - 1.5)]"),
                file -> {
                  object(file, "/covers/0/approximants/0").put("order", 1);
                  object(file, "/covers/0").putArray("anchor");
                }))
        .contains("no arc or disc that holds");
  }

  @Test
  void aVaryingRangeMayNotBeSplitBetweenCells() throws IOException {
    assertThat(
            rejection(
                proof(SATURATION),
                file -> {
                  ArrayNode cells = (ArrayNode) file.at("/covers/0/cells");
                  ObjectNode upper = (ObjectNode) cells.get(0).deepCopy();
                  ((ArrayNode) upper.get("low")).set(1, 5.0);
                  ((ArrayNode) cells.get(0).get("high")).set(1, 5.0);
                  cells.add(upper);
                }))
        .contains("must span the whole range of e");
  }

  @Test
  void aProofForAConstantGainIsNoneForAVaryingOne() throws IOException {
    assertThat(
            rejection(
                proof(SATURATION.replace("true", "false")),
                file -> object(file, "/uncertain/0").put("varying", true)))
        .contains("vary in time");
    assertThat(rejection(proof(SATURATION), file -> scale(file.at("/covers/0/common/0/0"), -1)))
        .contains("not positive definite");
  }

  @Test
  void aDynamicBlockNeedsItsDiscAndAHermitianScaling() throws IOException {
    Evidence proof = proof(ADDITIVE);
    assertThat(
            rejection(
                proof,
                file -> ((ArrayNode) file.at("/covers/0/cells/0/Xfrom/0/im/0")).set(0, 1e-30)))
        .contains("not Hermitian");
    assertThat(rejection(proof, file -> file.put("nominal", 0.99)))
        .contains("no arc or disc that holds");
  }

  @Test
  void aRootMustBeOneOfThatSystemOnTheUnstableSide() throws IOException {
    Evidence root = full(POCKET).worstCase().value().orElseThrow().witness();
    assertThat(rejection(root, file -> scale(file.at("/root/values"), 0.999)))
        .contains("does not show a root");
    assertThat(rejection(root, file -> scale(file.at("/root/values"), 1.001)))
        .contains("outside its parameter's range");
    assertThat(rejection(root, file -> object(file, "/root").put("radius", 1.0)))
        .contains("unstable side");
    Evidence dynamic = full(ADDITIVE).worstCase().value().orElseThrow().witness();
    assertThat(rejection(dynamic, file -> scale(file.at("/root/corners"), -1)))
        .contains("is no stable system");
    assertThat(rejection(dynamic, file -> object(file, "/root").put("at", 0.8)))
        .contains("outside its parameter's range");
  }

  @Test
  void aLyapunovProofCannotBeRelabelledAsOneOfADelay() throws IOException {
    Evidence cells =
        Assessor.of(model("uncertain: {a: {nominal: 1, percent: 50}}\nA: [[-a]]"))
            .baseline(Criteria.QUADRATIC)
            .certificate()
            .value()
            .orElseThrow();
    assertThat(
            rejection(
                cells,
                file ->
                    object(file.put("format", 3), "/uncertain/0")
                        .put("kind", "delay")
                        .put("floor", 0)))
        .contains("need covers");
  }

  @Test
  void aMarginIsTiedToItsModelAndItsSignal() throws IOException {
    Model model = model(SERVO);
    Evidence phase =
        Assessor.of(model)
            .loops(Stability.STABLE)
            .get(0)
            .nominal()
            .margins()
            .get(Probe.Margin.PHASE)
            .certificate()
            .orElseThrow();
    assertThat(Verifier.verify(phase).explanation())
        .startsWith("stable with any phase of up to 38.0");
    assertThat(ModelMatch.of(phase, model).difference()).isEmpty();
    assertThat(ModelMatch.of(phase, model(SERVO + ".01")).difference()).isPresent();
    assertThat(rejection(phase, file -> object(file, "/loop").put("margin", "disk")))
        .contains("the block at each of its signals");
    assertThat(rejection(phase, file -> file.put("to", 0.67))).contains("do not cover");
  }

  /**
   * The channels are those of a system that its delay makes stable, and the equations have no
   * delay.
   */
  @Test
  void anAnchorWithApproximantsProvesNothingWithoutCells() throws IOException {
    assertThat(
            rejection(
                proof(POCKET),
                file -> {
                  file.remove("deltaA");
                  object(file, "/covers/0").remove("cells");
                }))
        .contains("do not cover");
  }

  @Test
  void aRootWithoutABlockIsRefused() throws IOException {
    Evidence root = full(POCKET).worstCase().value().orElseThrow().witness();
    assertThat(rejection(root, file -> object(file, "/uncertain/0").remove("kind")))
        .contains("needs a delay or a dynamic block");
  }
}
