import java.util.*;

/** One thread that only computes. Prints nothing that depends on the clock. */
public class Computes {
  record Point(int x, int y) { }
  static class Body { double x, v; }
  static long calls;

  static int fibonacci(int n) { calls++; return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

  public static void main(String[] args) {
    long sum = 0;
    for (int round = 0; round < Integer.parseInt(args[1]); round++) {
      switch (args[0]) {
        case "arrays" -> {
          double[][] a = new double[200][200], b = new double[200][200];
          for (int i = 0; i < 200; i++) for (int j = 0; j < 200; j++) a[i][j] = i + j;
          for (int i = 0; i < 200; i++) for (int k = 0; k < 200; k++) for (int j = 0; j < 200; j++) b[i][j] += a[i][k] * a[k][j];
          sum += (long) b[7][7];
        }
        case "loops" -> {
          for (long start = 1; start < 20_000; start++) for (long n = start; n != 1; sum++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
        }
        case "calls" -> sum += fibonacci(30);
        case "collections" -> {
          Map<Point, Integer> counts = new HashMap<>();
          List<Point> points = new ArrayList<>();
          for (int i = 0; i < 100_000; i++) points.add(new Point(i % 97, i % 89));
          for (Point point : points) counts.merge(point, 1, Integer::sum);
          StringBuilder text = new StringBuilder();
          for (int count : counts.values()) text.append(count);
          sum += text.length();
        }
        default -> throw new IllegalArgumentException(args[0]);
      }
    }
    System.out.println(sum);
  }
}
