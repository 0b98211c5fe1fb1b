package io.ximax.model.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.modelfile.ModelFile;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

/** A system with its blocks, at any point and in any coordinates. */
class FamilyTest {
  private static final String MODEL =
      """
      uncertain: {m: {nominal: 2, percent: 20}, k: {nominal: 1, percent: 30}}
      subsystems: [2, 1]
      A: [[0, 1, 0], [-k/m, -1/m, k/m], [0.5, 0.25, -2]]
      cones: {B: [[0], [1/m], [3]], C: [[1, 0, -2]], bound: 0.1}
      """;

  private static final Point POINT = new Point(0.7, new double[] {0.3, -0.2});

  private static DMatrixRMaj dense(Blocks matrix) {
    return matrix.toDense().coefficient(0);
  }

  private static DMatrixRMaj dense(Port port) {
    DMatrixRMaj stacked = new DMatrixRMaj(3, port.bySubsystem().values().iterator().next().numCols);
    port.bySubsystem().forEach((i, block) -> CommonOps_DDRM.insert(block, stacked, 2 * i, 0));
    return stacked;
  }

  /** C (E − A)⁻¹ B, which is the first channel's transfer function at s = 1. */
  private static double gain(FrozenSystem system) {
    Channel channel = system.channels().get(0);
    return Matrices.times(
            Matrices.transpose(dense(channel.from())),
            Matrices.inverse(dense(system.e().plus(-1, system.a()))),
            dense(channel.into()))
        .get(0);
  }

  @Test
  void itIsTheModelAtThatPoint() {
    FrozenSystem system = ModelFile.parse(MODEL).compile().system().family().at(POINT);
    DMatrixRMaj inverse = Matrices.inverse(dense(system.e()));
    assertThat(Matrices.times(inverse, dense(system.a())).data)
        .containsExactly(
            new double[] {0, 1, 0, -0.8 / 2.3, -1 / 2.3, 0.7 * 0.8 / 2.3, 0.35, 0.175, -2},
            within(1e-15));
    assertThat(Matrices.times(inverse, dense(system.channels().get(0).into())).data)
        .containsExactly(new double[] {0, 1 / 2.3, 3}, within(1e-15));
  }

  @Test
  void aChangeOfCoordinatesKeepsWhatAChannelSees() {
    FrozenSystem system = ModelFile.parse(MODEL).compile().system().family().at(POINT);
    Random random = new Random(1);
    Supplier<Blocks> any =
        () ->
            Blocks.diagonal(
                List.of(
                    RandomMatrices_DDRM.rectangle(2, 2, random),
                    RandomMatrices_DDRM.rectangle(1, 1, random)));
    assertThat(gain(system.transformed(any.get(), any.get()).raised(new int[] {6, -10})))
        .isCloseTo(gain(system), withinPercentage(1e-9));
  }

  @Test
  void independentLinksLeaveAAndSumToWhatTheyWere() {
    CoupledSystem system = ModelFile.parse(MODEL + "links: independent").compile().system();
    FrozenSystem apart = system.family().at(POINT);
    DMatrixRMaj sum = dense(apart.a());
    apart.channels().stream()
        .skip(1)
        .forEach(
            link -> CommonOps_DDRM.multAddTransB(0.7, dense(link.into()), dense(link.from()), sum));
    assertThat(apart.a().graph().isDiagonal()).isTrue();
    assertThat(sum.data)
        .containsExactly(dense(Family.whole(system).at(POINT).a()).data, within(1e-15));
  }

  @Test
  void anExpansionThatCancelsKeepsItsDigits() {
    Family family =
        Family.whole(
            ModelFile.parse("uncertain: {k: {nominal: 0.75, min: 0, max: 1}}\nA: [[-k^4]]")
                .compile()
                .system());
    assertThat(family.a(new Point(1, new double[] {0x1p-20 - 0.75})).values(0))
        .containsExactly(-0x1p-80);
  }
}
