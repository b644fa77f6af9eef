package dev.gft.internal.support;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What GFT says while it runs. */
public final class Console {
    private static final Set<String> SAID = ConcurrentHashMap.newKeySet();

    private Console() {}

    public static void print(String text) {
        System.out.println("[GFT] " + text.replace("\n", "\n[GFT] "));
    }

    /** Says something about the user's input, once however often that input is read. */
    public static void notice(String text) {
        if (SAID.add(text)) {
            print("Notice: " + text);
        }
    }
}
