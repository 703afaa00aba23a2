import { useState } from "react";
import type { FieldProps } from "../../forms/Field";
import { TextField } from "../../forms/TextField";

interface Props extends FieldProps {
  value: string;
  isTaken: (name: string) => boolean;
  onRename: (name: string) => void;
}

/**
 * A name takes effect when it is finished: on the way there it may pass through another's.
 * One that is refused stays in its box, with the reason, until it is corrected or Escape is pressed.
 */
export function NameField({ value, isTaken, onRename, ...field }: Props) {
  const [typing, setTyping] = useState<{ text: string; over: string }>();
  const typed = typing?.over === value ? typing.text : undefined;
  const name = typed?.trim() ?? value;
  const fault = name ? name !== value && isTaken(name) && `“${name}” is in use` : "Enter a name";

  function finish() {
    if (fault) return;
    if (name !== value) onRename(name);
    setTyping(undefined);
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the events are those of the input inside
    <div
      data-typing={typed === undefined ? undefined : ""}
      onBlur={finish}
      onKeyDown={({ key }) => {
        if (key === "Enter") finish();
        if (key === "Escape") setTyping(undefined);
      }}
    >
      <TextField
        {...field}
        value={typed ?? value}
        error={fault ? `${fault}. It is still called “${value}”.` : undefined}
        onChange={(text) => setTyping({ text, over: value })}
      />
    </div>
  );
}
