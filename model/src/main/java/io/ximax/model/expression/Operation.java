package io.ximax.model.expression;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** The arithmetic of expressions. {@link StrictMath} makes it the same on every machine. */
enum Operation {
  ADD,
  MULTIPLY,
  DIVIDE,
  POWER,
  SQRT,
  EXP,
  LOG,
  LN,
  LOG10,
  SIN,
  COS,
  TAN,
  ASIN,
  ACOS,
  ATAN,
  SINH,
  COSH,
  TANH,
  ABS;

  /** The functions of one argument, by name. */
  static Map<String, Operation> functions() {
    Map<String, Operation> functions = new LinkedHashMap<>();
    for (Operation operation : values()) {
      if (operation.compareTo(SQRT) >= 0) {
        functions.put(operation.name().toLowerCase(Locale.ROOT), operation);
      }
    }
    return functions;
  }

  double apply(double a, double b) {
    return switch (this) {
      case ADD -> a + b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> b == 2 ? a * a : StrictMath.pow(a, b);
      case SQRT -> Math.sqrt(a);
      case EXP -> StrictMath.exp(a);
      case LOG, LN -> StrictMath.log(a);
      case LOG10 -> StrictMath.log10(a);
      case SIN -> StrictMath.sin(a);
      case COS -> StrictMath.cos(a);
      case TAN -> StrictMath.tan(a);
      case ASIN -> StrictMath.asin(a);
      case ACOS -> StrictMath.acos(a);
      case ATAN -> StrictMath.atan(a);
      case SINH -> StrictMath.sinh(a);
      case COSH -> StrictMath.cosh(a);
      case TANH -> StrictMath.tanh(a);
      case ABS -> Math.abs(a);
    };
  }

  /** The derivative by the first argument, given the result. */
  double slope(double a, double b, double result) {
    return switch (this) {
      case ADD -> 1;
      case MULTIPLY -> b;
      case DIVIDE -> 1 / b;
      case POWER -> b * StrictMath.pow(a, b - 1);
      case SQRT -> 0.5 / result;
      case EXP -> result;
      case LOG, LN -> 1 / a;
      case LOG10 -> 1 / (a * StrictMath.log(10));
      case SIN -> StrictMath.cos(a);
      case COS -> -StrictMath.sin(a);
      case TAN -> 1 + result * result;
      case ASIN -> 1 / Math.sqrt(1 - a * a);
      case ACOS -> -1 / Math.sqrt(1 - a * a);
      case ATAN -> 1 / (1 + a * a);
      case SINH -> StrictMath.cosh(a);
      case COSH -> StrictMath.sinh(a);
      case TANH -> 1 - result * result;
      case ABS -> Math.signum(a);
    };
  }

  /** The same by the second. */
  double secondSlope(double a, double b, double result) {
    return switch (this) {
      case ADD -> 1;
      case MULTIPLY -> a;
      case DIVIDE -> -result / b;
      case POWER -> result * StrictMath.log(a);
      default -> 0;
    };
  }
}
