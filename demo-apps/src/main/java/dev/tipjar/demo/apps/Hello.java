package dev.tipjar.demo.apps;

/** The trivial program: all of its time is start-up. */
public final class Hello {
  private Hello() {}

  public static void main(String[] args) {
    System.out.println("hello");
  }
}
