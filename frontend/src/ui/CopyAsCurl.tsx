import { useMutation } from "@tanstack/react-query";
import { Terminal } from "lucide-react";
import { addressOf } from "../api/address";
import { curlCommand } from "../api/curl";
import { useSession } from "../shell/session";
import { Button } from "./Button";
import { Dialog } from "./Dialog";
import { ErrorDialog } from "./ErrorDialog";

interface Props {
  /** Such as "/api/v1/simulations". */
  path: string;
  body: unknown;
  disabled?: boolean;
}

export function CopyAsCurl({ path, body, disabled }: Props) {
  const needsKey = useSession().data?.keys_required ?? false;
  const copying = useMutation({
    async mutationFn() {
      const command = curlCommand(location.origin + addressOf(path), body, needsKey);
      try {
        await navigator.clipboard.writeText(command);
        return { command, copied: true };
      } catch {
        // A page served over plain HTTP from another machine has no clipboard.
        return { command, copied: false };
      }
    },
  });
  return (
    <>
      <Button icon={Terminal} disabled={disabled} onClick={() => copying.mutate()}>
        Copy as curl
      </Button>
      {copying.data && (
        <Dialog
          title={copying.data.copied ? "Copied to the clipboard" : "Select and copy this command"}
          onClose={copying.reset}
        >
          <p className="muted">It makes the same request from a script. The API’s units are SI.</p>
          <textarea
            className="input code"
            aria-label="Command"
            readOnly
            rows={18}
            value={copying.data.command}
          />
          <footer>
            <Button onClick={copying.reset}>Close</Button>
          </footer>
        </Dialog>
      )}
      <ErrorDialog title="There is no request to copy" mutation={copying} />
    </>
  );
}
