/** Opens the folded section that holds a message, and shows one that appears while typing. */
export function reveal(message: HTMLElement | null) {
  message?.closest("details")?.setAttribute("open", "");
  const typing = message?.closest(".field:focus-within");
  if (typing) message?.scrollIntoView({ block: "nearest" });
}
