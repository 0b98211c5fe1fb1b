package io.ximax.search.design.margin;

import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;

/** Decides stability in exact decimals, by a route that shares nothing with the product's. */
final class Oracle {
  private Oracle() {}

  /** For a model with E = I that is linear in ξ, at a magnitude of ξ. */
  static boolean isStable(Model model, double magnitude) {
    CoupledSystem system = model.system();
    int n = system.partition().stateCount();
    BigDecimal xi = new BigDecimal(system.coupling().side() * magnitude);
    BigDecimal[][] a = new BigDecimal[n][n];
    for (int k = 0; k < n * n; k++) {
      double slope = system.a().size() > 1 ? system.a().get(1).data[k] : 0;
      a[k / n][k % n] =
          new BigDecimal(system.a().get(0).data[k]).add(xi.multiply(new BigDecimal(slope)));
    }
    BigDecimal[] polynomial = characteristic(a);
    return rootsInDisk(model.period() > 0 ? polynomial : mapped(polynomial));
  }

  /** By Faddeev and LeVerrier, highest power first. The divisions leave no remainder. */
  private static BigDecimal[] characteristic(BigDecimal[][] a) {
    int n = a.length;
    BigDecimal[] c = new BigDecimal[n + 1];
    c[0] = BigDecimal.ONE;
    BigDecimal[][] m = new BigDecimal[n][n];
    Arrays.stream(m).forEach(row -> Arrays.fill(row, BigDecimal.ZERO));
    for (int k = 1; k <= n; k++) {
      BigDecimal[][] next = new BigDecimal[n][n];
      BigDecimal trace = BigDecimal.ZERO;
      for (int entry = 0; entry < n * n; entry++) {
        int i = entry / n;
        int j = entry % n;
        next[i][j] = a[i][j].multiply(c[k - 1]);
        for (int l = 0; l < n; l++) {
          next[i][j] = next[i][j].add(a[i][l].multiply(m[l][j]));
        }
        trace = i == j ? trace.add(next[i][j]) : trace;
      }
      m = next;
      c[k] = trace.divide(BigDecimal.valueOf(-k));
    }
    return c;
  }

  /** (z + 1)ⁿ p((z − 1)/(z + 1)), whose roots are in the disk if p's are in the left half-plane. */
  private static BigDecimal[] mapped(BigDecimal[] p) {
    BigDecimal[] sum = new BigDecimal[p.length];
    Arrays.fill(sum, BigDecimal.ZERO);
    for (int k = 0; k < p.length; k++) {
      long[] term = new long[p.length];
      term[0] = 1;
      for (int factor = 1; factor < p.length; factor++) {
        for (int i = factor; i > 0; i--) {
          term[i] += (factor <= k ? 1 : -1) * term[i - 1];
        }
      }
      for (int i = 0; i < p.length; i++) {
        sum[i] = sum[i].add(p[k].multiply(BigDecimal.valueOf(term[i])));
      }
    }
    return sum;
  }

  /** By Schur and Cohn, with the common factors taken out as they come. */
  private static boolean rootsInDisk(BigDecimal[] polynomial) {
    int scale = Arrays.stream(polynomial).mapToInt(BigDecimal::scale).max().orElseThrow();
    BigInteger[] p =
        Arrays.stream(polynomial)
            .map(c -> c.setScale(scale).unscaledValue())
            .toArray(BigInteger[]::new);
    for (int n = p.length - 1; n > 0; n--) {
      if (p[n].abs().compareTo(p[0].abs()) >= 0) {
        return false;
      }
      BigInteger[] next = new BigInteger[n];
      for (int i = 0; i < n; i++) {
        next[i] = p[0].multiply(p[i]).subtract(p[n].multiply(p[n - i]));
      }
      BigInteger common = Arrays.stream(next).reduce(BigInteger::gcd).orElseThrow();
      p = Arrays.stream(next).map(c -> c.divide(common)).toArray(BigInteger[]::new);
    }
    return true;
  }
}
