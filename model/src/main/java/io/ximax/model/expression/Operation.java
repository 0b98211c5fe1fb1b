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
}
