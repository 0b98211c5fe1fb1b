package io.ximax.model.system;

import io.ximax.model.InputException;
import io.ximax.model.Internal;
import io.ximax.model.Limits;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.linalg.MatrixPolynomial;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * E or A as a list of terms coefficient · ξ^power at a row and a column. Terms at the same place
 * add up. It is filled while the model is read, and does not change afterwards.
 */
@Internal
public final class Entries {
  private final Partition partition;
  private final Map<Long, List<Term>> blocks = new TreeMap<>();
  private int degree;
  private long cells;

  private record Term(int row, int column, int power, double factor, int register) {}

  public Entries(Partition partition) {
    this.partition = partition;
    for (int i = 0; i < partition.count(); i++) {
      terms(i, i);
    }
  }

  public void add(int row, int column, int power, Coefficient coefficient) {
    if (power > Limits.DEGREE) {
      throw new InputException(
          "the closed loop's degree in the coupling is above the limit of " + Limits.DEGREE);
    }
    degree = Math.max(degree, power);
    terms(partition.owner(row), partition.owner(column))
        .add(new Term(row, column, power, coefficient.factor(), coefficient.register()));
  }

  private List<Term> terms(int i, int j) {
    long key = (long) i * partition.count() + j;
    List<Term> terms = blocks.get(key);
    if (terms == null) {
      cells += (long) partition.size(i) * partition.size(j);
      if (cells > Limits.ENTRIES) {
        throw new InputException(
            "the nonzero blocks hold more numbers than the limit of " + Limits.ENTRIES);
      }
      terms = new ArrayList<>();
      blocks.put(key, terms);
    }
    return terms;
  }

  /** Receives the terms. */
  public interface Visitor {
    void visit(int row, int column, int power, Coefficient coefficient);
  }

  public void forEach(Visitor visitor) {
    blocks
        .values()
        .forEach(
            terms ->
                terms.forEach(
                    term ->
                        visitor.visit(
                            term.row,
                            term.column,
                            term.power,
                            new Coefficient(term.factor, term.register))));
  }

  /** The registers that some term depends on. */
  Set<Integer> registers() {
    Set<Integer> registers = new TreeSet<>();
    blocks.values().forEach(terms -> terms.forEach(term -> registers.add(term.register)));
    registers.remove(Coefficient.NO_REGISTER);
    return registers;
  }

  /** The blocks, row by row, with the constant terms weighted. Diagonal ones are always present. */
  List<Block> evaluate(double[] registers, double constantWeight) {
    List<Block> result = new ArrayList<>(blocks.size());
    for (var block : blocks.entrySet()) {
      int i = (int) (block.getKey() / partition.count());
      int j = (int) (block.getKey() % partition.count());
      DMatrixRMaj[] coefficients = new DMatrixRMaj[degree + 1];
      for (int k = 0; k <= degree; k++) {
        coefficients[k] = new DMatrixRMaj(partition.size(i), partition.size(j));
      }
      for (Term term : block.getValue()) {
        double value =
            term.factor
                * (term.register == Coefficient.NO_REGISTER
                    ? constantWeight
                    : registers[term.register]);
        if (!Double.isFinite(value)) {
          throw new InputException(
              "the coefficient of "
                  + partition.states().get(term.column)
                  + " in the row of "
                  + partition.states().get(term.row)
                  + " is "
                  + value
                  + ", which is not a finite number");
        }
        coefficients[term.power].add(
            term.row - partition.offset(i), term.column - partition.offset(j), value);
      }
      result.add(new Block(i, j, MatrixPolynomial.of(coefficients)));
    }
    return result;
  }

  static MatrixPolynomial toDense(List<Block> blocks, Partition partition) {
    List<DMatrixRMaj> coefficients = new ArrayList<>();
    for (Block block : blocks) {
      for (int k = 0; k <= block.value().degree(); k++) {
        if (k == coefficients.size()) {
          coefficients.add(new DMatrixRMaj(partition.stateCount(), partition.stateCount()));
        }
        CommonOps_DDRM.insert(
            block.value().coefficient(k),
            coefficients.get(k),
            partition.offset(block.row()),
            partition.offset(block.column()));
      }
    }
    return new MatrixPolynomial(coefficients);
  }
}
