package dev.backcourt.testapp.jetpack;

import static dev.backcourt.testapp.jetpack.SdkActivity.say;

import android.content.Context;
import android.content.pm.PackageManager;
import android.graphics.Paint;
import android.graphics.Typeface;
import android.os.Handler;
import androidx.core.content.res.ResourcesCompat;
import androidx.core.provider.FontRequest;
import androidx.core.provider.FontsContractCompat;
import androidx.emoji2.text.EmojiCompat;
import androidx.emoji2.text.FontRequestEmojiCompatConfig;

/** The ways to a downloadable font. */
final class Fonts {
  private static final String PLAY_SERVICES = "com.google.android.gms";

  private Fonts() {}

  static void loadEveryWay(Context context) {
    say("framework: " + describe(context.getResources().getFont(R.font.lobster)));
    say("compat: " + describe(ResourcesCompat.getFont(context, R.font.lobster)));
    try {
      say("Play services: " + context.getPackageManager().getPackageInfo(PLAY_SERVICES, 0));
    } catch (PackageManager.NameNotFoundException missing) {
      say("Play services: missing");
    }
    // The request that Compose makes for a GoogleFont.
    FontRequest bold = request("name=Lobster Two&weight=700&italic=1&besteffort=true");
    FontsContractCompat.requestFont(context, bold, new FontsContractCompat.FontRequestCallback() {
      @Override
      public void onTypefaceRetrieved(Typeface typeface) {
        say("requested: " + describe(typeface));
        loadEmoji(context);
      }

      @Override
      public void onTypefaceRequestFailed(int reason) {
        say("requested: failure " + reason);
      }
    }, new Handler(context.getMainLooper()));
  }

  private static void loadEmoji(Context context) {
    EmojiCompat.init(new FontRequestEmojiCompatConfig(context, request("Noto Color Emoji Compat")))
        .registerInitCallback(new EmojiCompat.InitCallback() {
          @Override
          public void onFailed(Throwable failure) {
            say("emoji: left to the system, which has a glyph: " + new Paint().hasGlyph("\uD83C\uDFBE"));
          }
        });
  }

  private static FontRequest request(String query) {
    return new FontRequest(PLAY_SERVICES + ".fonts", PLAY_SERVICES, query, R.array.font_certificates);
  }

  private static String describe(Typeface typeface) {
    Paint paint = new Paint();
    paint.setTypeface(typeface);
    return typeface.getWeight() + (typeface.isItalic() ? " italic" : " upright") + ", draws " + (paint.measureText("a") > 0);
  }
}
