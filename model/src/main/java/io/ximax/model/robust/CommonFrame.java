package io.ximax.model.robust;

import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.subject.Channel;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The inequalities of a {@link CommonForm} around a reference, in coordinates and with their rows
 * combined such that its W, its dissipation and each multiplier are about the identity.
 *
 * <p>The unknowns are the blocks of W, then the channels' multipliers, the partial sums of the
 * slacks, and last the W_k of a {@link Motion}.
 */
final class CommonFrame {
  /** The share of a part's dissipation that a channel takes where its other end needs nothing. */
  private static final double LOG_OF_LITTLE = -10;

  /** A channel's multiplier is 2^size · U Z Uᵀ for the unknown Z. A cone has no U. */
  private record Scale(double size, @Nullable DMatrixRMaj root) {}

  private final CommonForm form;
  private final Subject subject;
  private final Roots reference;
  private final Motion motion;
  private final Region box;
  private final int blocks;
  private final List<DMatrixRMaj> roots;
  private final List<DMatrixRMaj> whitenings;
  private final List<Scale> scales = new ArrayList<>();

  /**
   * Takes a reference that holds at the {@link #anchor} of a box.
   *
   * @throws ArithmeticException if it does not
   */
  CommonFrame(CommonForm form, Motion motion, Roots reference, Region box) {
    this.motion = motion;
    this.box = box;
    this.form = form;
    this.reference = reference;
    subject = form.subject();
    blocks = reference.blocks().size();
    Family.Point anchor = point(anchor(motion, box));
    roots = form.parts().stream().map(this::root).toList();
    whitenings = IntStream.range(0, roots.size()).mapToObj(p -> whitening(p, anchor)).toList();
    balanceChannels(anchor, box.high()[0]);
  }

  /**
   * The centre of a box, or where W does not move with ξ, the middle of its ranges at its least
   * coupling.
   */
  static double[] anchor(Motion motion, Region box) {
    return motion.isAlong(0) ? box.centre() : Growth.at(box.centre(), 0, box.low()[0]);
  }

  private Family.Point point(double[] coordinates) {
    return Family.Point.of(coordinates, form.uncertainty().side(), motion.absolute());
  }

  /** A part is taken without the power of two of its first block. */
  private int exponent(CommonForm.Part part) {
    return reference.exponents()[part.blocks().get(0)];
  }

  private DMatrixRMaj root(CommonForm.Part part) {
    return Matrices.blockDiagonal(
        part.blocks().stream()
            .map(
                i ->
                    Matrices.scaled(
                        StrictMath.pow(2, 0.5 * (reference.exponents()[i] - exponent(part))),
                        reference.blocks().get(i)))
            .toList());
  }

  private DMatrixRMaj whitening(int p, Family.Point anchor) {
    CommonForm.Part part = form.parts().get(p);
    Affine plain = new Affine(form.order(part));
    addDynamics(
        plain,
        p,
        anchor,
        -1,
        Matrices.identity(plain.order()),
        new DMatrixRMaj(0, part.family().order()));
    DMatrixRMaj factor = Matrices.cholesky(plain.at(this::start));
    if (factor == null) {
      throw new ArithmeticException("the reference function does not hold where the box begins");
    }
    return Matrices.transpose(Matrices.invertUpper(factor));
  }

  /**
   * Each multiplier is sized so that the two ends of its channel take like shares of their parts'
   * dissipation.
   */
  private void balanceChannels(Family.Point anchor, double end) {
    int count = form.channels().size();
    double[] in = new double[count];
    double[] out = new double[count];
    Arrays.fill(in, Double.NEGATIVE_INFINITY);
    Arrays.fill(out, Double.NEGATIVE_INFINITY);
    @Nullable DMatrixRMaj[] shapes = new DMatrixRMaj[count];
    for (int p = 0; p < roots.size(); p++) {
      CommonForm.Part part = form.parts().get(p);
      for (Port port : part.outputs()) {
        Channel channel = form.channels().get(port.channel());
        DMatrixRMaj seen =
            Matrices.times(
                Matrices.times(whitenings.get(p), part.family().e(anchor), roots.get(p)),
                Matrices.transpose(roots.get(p)),
                port.at(anchor));
        DMatrixRMaj factor = channel.order() == 1 ? null : Matrices.cholesky(Matrices.gram(seen));
        shapes[port.channel()] =
            channel.order() == 1
                ? null
                : factor == null
                    ? Matrices.scaled(Matrices.norm(seen), Matrices.identity(channel.order()))
                    : Matrices.transpose(factor);
        double size = end * channel.rate() * (channel.order() == 1 ? Matrices.norm(seen) : 1);
        out[port.channel()] = Math.max(out[port.channel()], log(size) + 0.5 * exponent(part));
      }
    }
    for (int p = 0; p < roots.size(); p++) {
      CommonForm.Part part = form.parts().get(p);
      for (Port port : part.inputs()) {
        DMatrixRMaj shape = shapes[port.channel()];
        DMatrixRMaj felt = Matrices.times(whitenings.get(p), port.at(anchor));
        in[port.channel()] =
            Math.max(
                in[port.channel()],
                log(Matrices.norm(shape == null ? felt : Matrices.times(felt, shape)))
                    - 0.5 * exponent(part));
      }
    }
    for (int k = 0; k < count; k++) {
      double size =
          Double.isFinite(in[k])
              ? Double.isFinite(out[k]) ? out[k] - in[k] : LOG_OF_LITTLE - 2 * in[k]
              : 2 * out[k] - LOG_OF_LITTLE;
      scales.add(new Scale(Double.isFinite(size) ? size : 0, shapes[k]));
    }
  }

  private static double log(double value) {
    return StrictMath.log(value) / StrictMath.log(2);
  }

  int unknowns() {
    return firstMoving() + motion.axes().length;
  }

  private int firstMoving() {
    return blocks + scales.size() + form.bounded().length;
  }

  boolean isOfW(int unknown) {
    return unknown < blocks;
  }

  boolean isMultiplier(int unknown) {
    return unknown >= blocks && unknown < blocks + scales.size();
  }

  int orderOf(int unknown) {
    if (isOfW(unknown) || unknown >= firstMoving()) {
      return reference.blocks().get(isOfW(unknown) ? unknown : 0).numRows;
    }
    return isMultiplier(unknown)
        ? form.channels().get(unknown - blocks).order()
        : form.order(form.parts().get(0));
  }

  /** The reference's own value of an unknown, which is null for any but W. */
  @Nullable DMatrixRMaj start(int unknown) {
    return isOfW(unknown) ? Matrices.identity(orderOf(unknown)) : null;
  }

  /** A part's own inequality at a point, or that of a slack, which is counted from 0. */
  Affine inequality(int p, int slack, double[] coordinates) {
    CommonForm.Part part = form.parts().get(p);
    Family.Point point = point(coordinates);
    int order = form.order(part);
    int border = slack >= 0 ? 0 : part.outputs().stream().mapToInt(Port::width).sum();
    Affine affine = new Affine(order + border);
    DMatrixRMaj outputs = new DMatrixRMaj(border, part.family().order());
    if (slack < 0) {
      addChannels(affine, p, point, outputs);
    }
    addDynamics(affine, p, point, slack, whitenings.get(p), outputs);
    for (Affine.Product product : List.copyOf(affine.products())) {
      for (int k = 0; isOfW(product.unknown()) && k < motion.axes().length; k++) {
        affine
            .products()
            .add(
                new Affine.Product(
                    Matrices.scaled(motion.weight(k, box, coordinates), product.left()),
                    firstMoving() + k,
                    product.right()));
      }
    }
    int sums = blocks + scales.size();
    int before = (slack < 0 ? form.bounded().length : slack) - 1;
    if (before >= 0) {
      affine.addCongruence(
          -1, affine.padded(Matrices.identity(order), 0), sums + before, /* number= */ false);
    }
    if (slack >= 0) {
      affine.addCongruence(1, Matrices.identity(order), sums + slack, /* number= */ false);
    }
    return affine;
  }

  /** Adds the multipliers' terms, and writes the rows of C that border the inequality. */
  private void addChannels(Affine affine, int p, Family.Point point, DMatrixRMaj outputs) {
    CommonForm.Part part = form.parts().get(p);
    for (Port port : part.inputs()) {
      Scale scale = scales.get(port.channel());
      DMatrixRMaj b =
          Matrices.scaled(
              StrictMath.pow(2, 0.5 * (scale.size - exponent(part))),
              Matrices.times(whitenings.get(p), port.at(point)));
      affine.addCongruence(
          -1,
          affine.padded(scale.root == null ? b : Matrices.times(b, scale.root), 0),
          blocks + port.channel(),
          scale.root == null);
    }
    int row = 0;
    for (Port port : part.outputs()) {
      Scale scale = scales.get(port.channel());
      double factor =
          Math.abs(point.xi())
              * form.channels().get(port.channel()).rate()
              * StrictMath.pow(2, 0.5 * (exponent(part) - scale.size));
      DMatrixRMaj c = Matrices.scaled(factor, port.at(point));
      CommonOps_DDRM.insert(
          Matrices.transpose(
              scale.root == null
                  ? c
                  : Matrices.times(c, Matrices.invertUpper(Matrices.transpose(scale.root)))),
          outputs,
          row,
          0);
      affine.addCongruence(
          1,
          affine.padded(Matrices.identity(port.width()), form.order(part) + row),
          blocks + port.channel(),
          scale.root == null);
      row += port.width();
    }
  }

  private void addDynamics(
      Affine affine,
      int p,
      Family.Point point,
      int slack,
      DMatrixRMaj whitening,
      DMatrixRMaj outputs) {
    Family family = form.parts().get(p).family();
    DMatrixRMaj e = family.e(point);
    DMatrixRMaj a =
        family.a(
            point,
            product ->
                slack < 0
                    ? product.degree() != 1 || !form.isBounded(product.factors().sum())
                    : product.powerOf(form.bounded()[slack]) > 0);
    if (!subject.isDiscrete()) {
      DMatrixRMaj left =
          affine.padded(
              Matrices.times(
                  whitening,
                  Matrices.plus(Matrices.scaled(-1, a), slack < 0 ? -subject.decay() : 0, e)),
              0);
      CommonOps_DDRM.insert(outputs, left, whitening.numRows, 0);
      addProduct(affine, p, left, affine.padded(Matrices.times(whitening, e), 0));
      return;
    }
    int n = family.order();
    DMatrixRMaj upper = Matrices.block(whitening, 0, 2 * n, 0, n);
    DMatrixRMaj lower = Matrices.block(whitening, 0, 2 * n, n, n);
    addProduct(
        affine, p, Matrices.plus(Matrices.times(upper, a), slack < 0 ? 0.5 : 0, lower), lower);
    if (slack < 0) {
      DMatrixRMaj side = Matrices.scaled(subject.radius(), Matrices.times(upper, e));
      addProduct(affine, p, Matrices.scaled(0.5, side), side);
    }
  }

  /** Adds L W Rᵀ + R W Lᵀ, for an L and an R in the model's own coordinates. */
  private void addProduct(Affine affine, int p, DMatrixRMaj left, DMatrixRMaj right) {
    DMatrixRMaj l = Matrices.times(left, roots.get(p));
    DMatrixRMaj r = Matrices.times(right, roots.get(p));
    for (int i : form.parts().get(p).blocks()) {
      affine
          .products()
          .add(
              new Affine.Product(
                  Matrices.block(l, 0, l.numRows, form.offset(i), orderOf(i)),
                  i,
                  Matrices.block(r, 0, r.numRows, form.offset(i), orderOf(i))));
    }
  }

  /** The W of some values of the unknowns, or null unless it is positive definite. */
  @Nullable Roots roots(List<DMatrixRMaj> values) {
    List<DMatrixRMaj> found = new ArrayList<>();
    for (int i = 0; i < blocks; i++) {
      // The factor of the inverse keeps the root upper triangular.
      DMatrixRMaj lower = Matrices.cholesky(values.get(i));
      DMatrixRMaj factor =
          lower == null
              ? null
              : Matrices.cholesky(Matrices.gram(Matrices.transpose(Matrices.invertUpper(lower))));
      if (factor == null) {
        return null;
      }
      found.add(Matrices.times(reference.blocks().get(i), Matrices.invertUpper(factor)));
    }
    return new Roots(found, reference.exponents());
  }

  /** The cell that those values claim, in the model's own coordinates. */
  RobustCertificate.Cell cell(Roots w, List<DMatrixRMaj> values) {
    List<RobustCertificate.Scaled> multipliers = new ArrayList<>();
    for (int k = 0; k < scales.size(); k++) {
      Scale scale = scales.get(k);
      DMatrixRMaj z = values.get(blocks + k);
      multipliers.add(
          Multipliers.scaled(
              scale.root == null ? z : Matrices.congruence(z, Matrices.transpose(scale.root)),
              scale.size));
    }
    List<RobustCertificate.Slack> slacks = new ArrayList<>();
    for (int k = 0, sum = blocks + scales.size(); k < form.bounded().length; k++, sum++) {
      DMatrixRMaj own =
          k == 0 ? values.get(sum) : Matrices.plus(values.get(sum), -1, values.get(sum - 1));
      DMatrixRMaj slack =
          Matrices.congruence(own, Matrices.invertUpper(Matrices.transpose(whitenings.get(0))));
      slacks.add(
          new RobustCertificate.Slack(
              form.bounded()[k],
              Matrices.toRows(
                  Matrices.scaled(Math.scalb(1.0, exponent(form.parts().get(0))), slack))));
    }
    return new RobustCertificate.Cell(
        box,
        motion.axes(),
        motion.axes().length == 0
            ? List.of(w.scaled())
            : motion.corners(box).stream().map(corner -> List.of(movedTo(corner, values))).toList(),
        slacks,
        multipliers);
  }

  private RobustCertificate.Scaled movedTo(double[] point, List<DMatrixRMaj> values) {
    DMatrixRMaj w = values.get(0);
    for (int k = 0; k < motion.axes().length; k++) {
      w = Matrices.plus(w, motion.weight(k, box, point), values.get(firstMoving() + k));
    }
    return Multipliers.scaled(
        Matrices.congruence(w, Matrices.transpose(reference.blocks().get(0))),
        reference.exponents()[0]);
  }
}
