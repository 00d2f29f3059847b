import java.math.BigInteger;

/** Fails under nearly every random schedule, and under the others computes inside the JDK for ages. */
public class Tarpit {
  static int count;

  static void add() {
    for (int i = 0; i < 50; i++) {
      count++;
    }
  }

  public static void main(String[] args) throws Exception {
    Thread other = new Thread(Tarpit::add);
    other.start();
    add();
    other.join();
    assert count == 100 : "lost some";
    System.out.println(BigInteger.ONE.shiftLeft(100_000).nextProbablePrime());
  }
}
