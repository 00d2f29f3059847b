// expect: exception
import java.util.*;

/** Different bits share a word. */
public class BitSetLosesABit {
  public static void main(String[] args) throws Exception {
    BitSet bits = new BitSet();
    Both.run(i -> bits.set(2 * i), i -> bits.set(2 * i + 1));
    assert bits.cardinality() == 2 * Both.ROUNDS : "a bit was lost";
  }
}
