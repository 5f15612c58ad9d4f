package dev.backcourt.probe.idle;

import android.app.Activity;
import android.os.Handler;
import android.os.Looper;
import android.view.MotionEvent;
import android.view.View;
import android.view.Window;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * An input that the harness has announced. On real Android its command returns while it is still on its way, and the app
 * then has nothing to do. The windows are watched only until it comes, so the app finds them as it left them.
 */
public final class Inputs implements Source {
  public static final Inputs SOURCE = new Inputs();

  /** It may never show: the keyboard or another app takes it, or it lands in a dialog that stays open. */
  private static final int LIMIT_MS = 2000;

  private static final int WATCH_WAIT_MS = 500;

  private final Patience patience = new Patience(LIMIT_MS, true);
  private volatile Expected expected;

  /** @param kind an {@code Input} of harness/session/control-line.ts */
  public void expect(String kind) throws InterruptedException {
    if (expected != null) expected.end();
    final Expected next = new Expected(kind);
    expected = next;
    if (kind.equals("front")) return;
    final CountDownLatch watching = new CountDownLatch(1);
    onMainThread(new Runnable() {
      @Override
      public void run() {
        next.watch();
        watching.countDown();
      }
    });
    watching.await(WATCH_WAIT_MS, TimeUnit.MILLISECONDS);
  }

  @Override
  public String busy(Look look) {
    Expected input = expected;
    if (input == null) return null;
    String busy = input.hasCome() ? null : patience.judge(input, "an input has not been seen to arrive");
    if (busy != null) return busy;
    expected = null;
    input.end();
    return null;
  }

  private static void onMainThread(Runnable work) {
    new Handler(Looper.getMainLooper()).postAtFrontOfQueue(work);
  }

  private static final class Expected implements View.OnAttachStateChangeListener, View.OnLayoutChangeListener {
    private final String kind;
    private final int changesBefore = Lifecycle.SOURCE.changes();
    /** Only the main thread uses these two. */
    private final List<View> watched = new ArrayList<>();

    private final List<Touches> touches = new ArrayList<>();
    private volatile boolean over;

    Expected(String kind) {
      this.kind = kind;
    }

    /** Whatever the input was, it has come once it pauses or resumes an activity. */
    boolean hasCome() {
      return kind.equals("front") ? hasFocus() : over || Lifecycle.SOURCE.changes() != changesBefore;
    }

    void watch() {
      List<View> roots = Windows.shown();
      if (over || roots == null) return;
      if (roots.isEmpty()) end();
      for (View root : roots) {
        watched.add(root);
        Activity activity = Windows.activityOf(root);
        if (activity != null) watchActivity(activity, root);
        // No public call leads to the Window of a dialog, and a popup has none. Most input closes them.
        else if (root.hasWindowFocus()) root.addOnAttachStateChangeListener(this);
      }
    }

    private void watchActivity(Activity activity, View root) {
      Lifecycle.SOURCE.follow(activity);
      if (kind.equals("touch")) touches.add(new Touches(activity.getWindow(), this));
      if (hasTurned(root)) end();
      root.addOnLayoutChangeListener(this);
    }

    private boolean hasTurned(View root) {
      return kind.equals(root.getWidth() > root.getHeight() ? "landscape" : "portrait");
    }

    private static boolean hasFocus() {
      List<View> roots = Windows.shown();
      if (roots == null) return false;
      boolean focused = false;
      for (View root : roots) focused |= root.hasWindowFocus();
      return focused;
    }

    void end() {
      if (over) return;
      over = true;
      Barrier.moved();
      onMainThread(new Runnable() {
        @Override
        public void run() {
          for (Touches one : touches) one.stop();
          for (View root : watched) {
            root.removeOnAttachStateChangeListener(Expected.this);
            root.removeOnLayoutChangeListener(Expected.this);
          }
        }
      });
    }

    @Override
    public void onViewAttachedToWindow(View root) {}

    @Override
    public void onViewDetachedFromWindow(View root) {
      end();
    }

    @Override
    public void onLayoutChange(View root, int left, int top, int right, int bottom, int oldLeft, int oldTop, int oldRight, int oldBottom) {
      if (hasTurned(root)) end();
    }
  }

  /** Stands before a window's callback until a finger lifts. A proxy also passes on the methods of later releases. */
  private static final class Touches implements InvocationHandler {
    private final Window window;
    private final Expected input;
    private final Window.Callback own;
    private final Window.Callback proxy;

    Touches(Window window, Expected input) {
      this.window = window;
      this.input = input;
      own = window.getCallback();
      proxy = (Window.Callback) Proxy.newProxyInstance(Touches.class.getClassLoader(), new Class<?>[] {Window.Callback.class}, this);
      if (own != null) window.setCallback(proxy);
    }

    void stop() {
      if (window.getCallback() == proxy) window.setCallback(own);
    }

    @Override
    public Object invoke(Object self, Method method, Object[] arguments) throws Throwable {
      if (method.getName().equals("dispatchTouchEvent")) {
        int action = ((MotionEvent) arguments[0]).getActionMasked();
        if (action == MotionEvent.ACTION_UP || action == MotionEvent.ACTION_CANCEL) {
          stop();
          input.end();
        }
      }
      try {
        return method.invoke(own, arguments);
      } catch (InvocationTargetException thrown) {
        throw thrown.getCause();
      }
    }
  }
}
