import { Upload } from "lucide-react";
import { useState } from "react";

interface Props {
  label: string;
  hint: string;
  accept?: string;
  onFile?: (file: File) => void;
  /** In place of `onFile`, where several may be given together. */
  onFiles?: (files: [File, ...File[]]) => void;
}

/** The file input covers the whole area, so the browser itself takes the drop. */
export function FileDrop({ label, hint, accept, onFile, onFiles }: Props) {
  const [over, setOver] = useState(false);
  return (
    <label className={over ? "file-drop over" : "file-drop"}>
      <Upload />
      <strong>{label}</strong>
      <span className="muted">{hint}</span>
      <input
        type="file"
        accept={accept}
        multiple={onFiles !== undefined}
        onDragEnter={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={() => setOver(false)}
        onChange={({ target }) => {
          const [file, ...others] = target.files ?? [];
          // Cleared, so that the same file can be chosen again after it has been corrected.
          target.value = "";
          if (!file) return;
          onFile?.(file);
          onFiles?.([file, ...others]);
        }}
      />
    </label>
  );
}
