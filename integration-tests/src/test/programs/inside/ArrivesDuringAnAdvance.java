// expect: exception
import java.util.concurrent.Phaser;

/** Between the last arrival and the advance a phaser has no party left to arrive. */
public class ArrivesDuringAnAdvance {
  public static void main(String[] args) {
    Phaser phaser = new Phaser(2);
    phaser.arrive();
    new Thread(phaser::arrive).start();
    phaser.arrive();
  }
}
