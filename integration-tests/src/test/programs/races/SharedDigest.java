// expect: race
// with: races=fail
import java.security.MessageDigest;

public class SharedDigest {
  public static void main(String[] args) throws Exception {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    new Thread(() -> digest.digest(new byte[1])).start();
    digest.digest(new byte[2]);
  }
}
