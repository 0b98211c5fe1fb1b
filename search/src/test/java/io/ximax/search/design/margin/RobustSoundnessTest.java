package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Method;
import io.ximax.model.assessment.ModelMatch;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.assessment.Stability;
import io.ximax.model.assessment.WorstCase;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded properties of what is proved and refuted about uncertain parameters, cones and links. */
class RobustSoundnessTest {
  private static final int MODELS = Integer.getInteger("ximax.models", 120) / 6;
  private static final int SAMPLES = 40;

  static IntStream seeds() {
    // In the two odd ones a denominator reaches 0 before any mode crosses.
    return Stream.of(
            IntStream.range(0, MODELS).filter(seed -> costlySeeds().noneMatch(own -> own == seed)),
            IntStream.of(50, 160),
            IntStream.range(0, MODELS).map(k -> UncertainModels.COMPOSED + k))
        .flatMapToInt(seeds -> seeds);
  }

  static IntStream costlySeeds() {
    return IntStream.of(3, 8);
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("costlySeeds")
  void soDoThoseOfCostlyModels(int seed, @TempDir Path folder) throws IOException {
    functionsFallAndWorstCasesAreUnstable(seed, folder);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void functionsFallAndWorstCasesAreUnstable(int seed, @TempDir Path folder) throws IOException {
    UncertainModels plant = new UncertainModels(seed);
    Random random = new Random(seed);
    double decay = random.nextBoolean() ? 0 : 0.02;
    Map<Criterion, Double> margins = new HashMap<>();
    for (Criterion criterion : Criteria.choices().stream().map(Criteria::named).toList()) {
      if (Method.of(criterion, plant.model).obstacle(new SizeGates(false)).isPresent()) {
        continue;
      }
      Assessment best =
          new MarginProblem(plant.model, criterion, decay, true)
              .searchedBy("auto")
              .solve(1)
              .assess();
      double margin = best.margin().value().orElseThrow().value();
      margins.put(criterion, margin);
      Evidence stored =
          CertificateFile.readEvidence(
              Files.writeString(
                  folder.resolve("c.json"),
                  CertificateFile.toJson(best.certificate().value().orElseThrow())));
      assertThat(Verifier.verify(stored).verified()).as(criterion.name()).isTrue();
      assertThat(ModelMatch.of(stored, plant.model))
          .isEqualTo(new ModelMatch(Optional.empty(), false));
      assertThat(Math.abs(stored.end())).isBetween(0.999 * margin, margin);
      for (int k = 0; k < SAMPLES; k++) {
        if (stored instanceof RobustCertificate cells) {
          assertFalls(plant, cells, random);
        } else {
          assertStable(plant, stored, decay, random);
        }
      }
      best.worstCase().value().ifPresent(worst -> assertUnstable(plant, worst, decay, margin));
      best.upperBound().ifPresent(bound -> assertThat(bound).isGreaterThanOrEqualTo(margin));
      assertThat(best.verdict() == Stability.STABLE)
          .isEqualTo(
              best.verdictEvidence()
                  .filter(evidence -> evidence.refutation().isEmpty())
                  .isPresent());
      best.verdictEvidence()
          .ifPresent(evidence -> assertThat(Verifier.verify(evidence).verified()).isTrue());
      if (criterion.equals(Criteria.FULL) && plant.kind == UncertainModels.Kind.CONSTANT) {
        best.worstCase()
            .value()
            .ifPresent(worst -> assertThat(margin).isGreaterThan(0.999 * worst.margin()));
      }
    }
    // Each criterion's functions are among the next one's.
    assertThat(margins.get(Criteria.QUADRATIC))
        .isGreaterThanOrEqualTo(0.995 * margins.getOrDefault(Criteria.WEIGHTED, 0.0));
    assertThat(margins.getOrDefault(Criteria.FULL, Double.MAX_VALUE))
        .isGreaterThanOrEqualTo(0.995 * margins.get(Criteria.QUADRATIC));
  }

  private static void assertUnstable(
      UncertainModels plant, WorstCase worst, double decay, double margin) {
    assertThat(worst.margin()).isGreaterThan(margin);
    assertThat(Verifier.verify(worst.witness()).verified()).isTrue();
    double[] values = worst.parameters().values().stream().mapToDouble(x -> x).toArray();
    assertThat(growth(plant, worst.margin(), values)).isGreaterThan(-decay);
  }

  /** A proof over frequency has no function to test. */
  private static void assertStable(
      UncertainModels plant, Evidence proof, double decay, Random random) {
    double size = Math.abs(proof.end()) * share(random);
    double scale = size / Math.abs(proof.uncertainty().nominal());
    double[] values =
        proof.uncertainty().parameters().stream()
            .mapToDouble(p -> p.scaled(p.min() + share(random) * (p.max() - p.min()), scale))
            .toArray();
    assertThat(growth(plant, size, values)).isLessThan(-decay);
  }

  private static double growth(UncertainModels plant, double size, double[] values) {
    List<DMatrixRMaj> matrices = plant.at(plant.model.coupling().side() * size, values);
    DMatrixRMaj p =
        Matrices.times(
            Matrices.inverse(plant.evened(matrices.get(0), false)),
            plant.evened(matrices.get(1), false));
    return Schur.of(p).eigenvalues().stream()
        .mapToDouble(
            mode ->
                plant.model.period() > 0
                    ? Math.log(mode.getMagnitude()) / plant.model.period()
                    : mode.real)
        .max()
        .orElseThrow();
  }

  /** An end as often as a point between. */
  private static double share(Random random) {
    return random.nextBoolean() ? random.nextInt(2) : random.nextDouble();
  }

  /**
   * At one constant point of the claim, V must fall for every x, whatever the rest does just then.
   */
  private static void assertFalls(
      UncertainModels plant, RobustCertificate certificate, Random random) {
    Uncertainty declared = certificate.uncertainty();
    double size = certificate.to() * Math.max(1e-3, share(random));
    double scale = size / Math.abs(declared.nominal());
    double[] values =
        declared.parameters().stream()
            .mapToDouble(p -> p.scaled(p.min() + share(random) * (p.max() - p.min()), scale))
            .toArray();
    double[] point = new double[values.length + 1];
    Arrays.setAll(
        point,
        k ->
            k == 0
                ? size
                : (values[k - 1] - declared.parameters().get(k - 1).nominal())
                    / (certificate.absolute() ? 1 : size));
    DMatrixRMaj w = plant.evened(lyapunovMatrix(certificate, point), true);
    for (int k = 0; k < values.length; k++) {
      Uncertainty.Parameter p = declared.parameters().get(k);
      values[k] =
          p.varying() ? p.scaled(p.min() + share(random) * (p.max() - p.min()), scale) : values[k];
    }
    List<DMatrixRMaj> matrices = plant.at(declared.side() * size, values);
    DMatrixRMaj a = disturbed(plant, declared, matrices.get(1), scale, random);
    DMatrixRMaj forward = Matrices.invertUpper(Matrices.cholesky(w));
    DMatrixRMaj p =
        Matrices.times(
            Matrices.transpose(forward),
            Matrices.times(
                Matrices.inverse(plant.evened(matrices.get(0), false)), plant.evened(a, false)),
            Matrices.transpose(Matrices.cholesky(w)));
    if (plant.model.period() > 0) {
      assertThat(Matrices.norm(p)).isLessThan(certificate.subject().radius());
    } else {
      assertThat(Matrices.greatestEigenvalue(Matrices.symmetricPart(p)))
          .isLessThan(-certificate.subject().decay());
    }
  }

  /** Gives each link its own factor, and each cone an h = Δ C x with a Δ as large as its bound. */
  private static DMatrixRMaj disturbed(
      UncertainModels plant, Uncertainty declared, DMatrixRMaj given, double scale, Random random) {
    DMatrixRMaj a = given.copy();
    Map<List<Integer>, Double> factors = new HashMap<>();
    for (int k = 0; declared.hasLinks() && k < a.getNumElements(); k++) {
      List<Integer> link = List.of(plant.owner(k / a.numCols), plant.owner(k % a.numCols));
      a.data[k] *=
          link.get(0).equals(link.get(1))
              ? 1
              : factors.computeIfAbsent(link, key -> 2 * share(random) - 1);
    }
    for (int k = 0; k < plant.inputs.size(); k++) {
      DMatrixRMaj delta =
          RandomMatrices_DDRM.rectangleGaussian(
              plant.inputs.get(k).numCols, plant.outputs.get(k).numRows, 0, 1, random);
      a =
          Matrices.plus(
              a,
              scale * declared.cones().get(k).bound() / Matrices.norm(delta),
              Matrices.times(plant.inputs.get(k), delta, plant.outputs.get(k)));
    }
    return a;
  }

  /** W at a point, from the cell that the point lies deepest in. */
  private static DMatrixRMaj lyapunovMatrix(RobustCertificate certificate, double[] point) {
    RobustCertificate.Cell cell =
        Collections.min(
            certificate.cells(),
            Comparator.comparingDouble(
                own ->
                    IntStream.range(0, point.length)
                        .mapToDouble(
                            k ->
                                Math.max(
                                    own.box().low()[k] - point[k], point[k] - own.box().high()[k]))
                        .max()
                        .orElseThrow()));
    int n = certificate.subject().order();
    DMatrixRMaj sum = new DMatrixRMaj(n, n);
    for (int corner = 0; corner < cell.w().size(); corner++) {
      double weight = 1;
      for (int k = 0; k < cell.moves().length; k++) {
        int axis = cell.moves()[k];
        double share =
            (point[axis] - cell.box().low()[axis])
                / (cell.box().high()[axis] - cell.box().low()[axis]);
        weight *= (corner >> k & 1) == 1 ? share : 1 - share;
      }
      sum =
          Matrices.plus(
              sum,
              weight,
              Matrices.blockDiagonal(
                  cell.w().get(corner).stream()
                      .map(
                          block ->
                              Matrices.scaled(
                                  Math.scalb(1.0, block.exponent()),
                                  new DMatrixRMaj(block.matrix())))
                      .toList()));
    }
    return sum;
  }
}
