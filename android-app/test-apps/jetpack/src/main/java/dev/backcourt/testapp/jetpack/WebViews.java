package dev.backcourt.testapp.jetpack;

import static dev.backcourt.testapp.jetpack.SdkActivity.say;

import android.app.Activity;
import android.view.ViewGroup;
import android.webkit.CookieManager;
import android.webkit.WebSettings;
import android.webkit.WebStorage;
import android.webkit.WebView;
import android.webkit.WebViewClient;
import android.webkit.WebViewDatabase;
import androidx.webkit.WebViewCompat;
import androidx.webkit.WebViewFeature;
import java.util.List;

/** What ad and sign-in SDKs ask of a WebView. */
final class WebViews {
  private WebViews() {}

  static void nameDataDirectory() {
    WebView.setDataDirectorySuffix("ads");
  }

  static void configure(Activity activity) {
    WebView.setWebContentsDebuggingEnabled(true);
    say("default agent: " + WebSettings.getDefaultUserAgent(activity));
    say("package: " + WebViewCompat.getCurrentWebViewPackage(activity).packageName);
    say("listeners: " + WebViewFeature.isFeatureSupported(WebViewFeature.WEB_MESSAGE_LISTENER));
    WebView view = new WebView(activity);
    WebSettings settings = view.getSettings();
    say("same agent: " + settings.getUserAgentString().equals(WebSettings.getDefaultUserAgent(activity)));
    settings.setUserAgentString("Ads/1");
    settings.setJavaScriptEnabled(true);
    settings.setSafeBrowsingEnabled(false);
    settings.setOffscreenPreRaster(true);
    say("settings: " + view.getSettings().getUserAgentString() + " " + view.getSettings().getJavaScriptEnabled());
    CookieManager.getInstance().setAcceptThirdPartyCookies(view, true);
    view.addJavascriptInterface(new Object(), "bridge");
    view.setWebViewClient(new WebViewClient() {
      @Override
      public void onPageFinished(WebView finished, String url) {
        ((ViewGroup) view.getParent()).removeView(view);
        view.destroy();
        say("destroyed after " + url);
      }
    });
    activity.addContentView(view, new ViewGroup.LayoutParams(1, 1));
    view.loadUrl("about:blank");
    try {
      nameDataDirectory();
    } catch (IllegalStateException late) {
      say(late.getMessage());
    }
  }

  static void setCookies() {
    CookieManager cookies = CookieManager.getInstance();
    String url = "https://id.example.test/auth/login?next=/a/b";
    cookies.setCookie(url, "host=old; Path=/");
    cookies.setCookie(url, "host=1; Path=/");
    cookies.setCookie(url, "site=a,b=; domain=example.test; path=/; Max-Age=600");
    cookies.setCookie(url, "auth=3; Secure; HttpOnly");
    cookies.setCookie(url, "gone=4; Path=/");
    cookies.setCookie(url, "gone=; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT");
    cookies.setCookie(".bare.test", "bare=5");
    cookies.setCookie(url, "foreign=6; Domain=other.test", accepted -> say("foreign accepted: " + accepted));
    cookies.flush();
  }

  static void readCookies() {
    for (String url : List.of(
        "https://id.example.test/auth/token",
        "http://id.example.test/auth",
        "https://id.example.test/authors",
        "www.example.test",
        "https://notexample.test",
        "https://www.bare.test/")) {
      say(url + " gets " + CookieManager.getInstance().getCookie(url) + ".");
    }
  }

  static void signOut(Activity activity) {
    WebStorage.getInstance().deleteAllData();
    WebStorage.getInstance().getOrigins(origins -> say("origins: " + origins));
    WebViewDatabase.getInstance(activity).clearHttpAuthUsernamePassword();
    CookieManager cookies = CookieManager.getInstance();
    cookies.removeSessionCookies(removed -> {
      say("left: " + cookies.getCookie("https://id.example.test/auth"));
      cookies.removeAllCookies(all -> say("any left: " + cookies.hasCookies()));
    });
  }

  static void loadEveryWay(WebView view) {
    for (Runnable load : List.<Runnable>of(
        () -> view.loadUrl("https://id.example.test/login?secret=1"),
        () -> view.postUrl("https://id.example.test/post", new byte[0]),
        () -> view.loadDataWithBaseURL(null, "<p>Terms</p>", "text/html", null, null),
        () -> view.evaluateJavascript("1", null))) {
      try {
        load.run();
      } catch (UnsupportedOperationException refusal) {
        say(refusal.getMessage());
      }
    }
  }
}
