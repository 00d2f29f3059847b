// expect: deadlock
/** A class initializes its interfaces that have default methods, and this one needs the class. */
public class InitThroughDefaultMethods {
  interface Shape {
    Shape POINT = new Dot();

    default int area() {
      return 0;
    }
  }

  static class Dot implements Shape {}

  public static void main(String[] args) {
    new Thread(() -> new Dot()).start();
    Shape.POINT.area();
  }
}
