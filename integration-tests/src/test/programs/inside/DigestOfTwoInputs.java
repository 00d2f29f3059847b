// expect: exception
import java.security.*;
import java.util.*;

/** The one call digest(input) is an update, a digest and a reset. */
public class DigestOfTwoInputs {
  public static void main(String[] args) throws Exception {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    byte[] input = {1, 2, 3};
    byte[] right = digest.digest(input);
    Both.run(i -> { assert Arrays.equals(right, digest.digest(input)) : "the wrong digest"; });
  }
}
