package io.ximax.model;

/** Bad input. The message is written for the user: it names the place, the cause and the cure. */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
