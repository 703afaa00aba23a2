import { useEffect, useState } from "react";

/** Whether a card fills the window. Where the browser allows, the window then fills the screen. */
export function useFullScreen() {
  const [full, setFull] = useState(false);
  useEffect(() => {
    if (!full) return;
    const follow = () => document.fullscreenElement || setFull(false);
    document.documentElement.requestFullscreen?.().catch(() => null);
    document.addEventListener("fullscreenchange", follow);
    return () => {
      document.removeEventListener("fullscreenchange", follow);
      if (document.fullscreenElement) document.exitFullscreen();
    };
  }, [full]);
  return [full, setFull] as const;
}
