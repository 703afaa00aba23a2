import { Button } from "../ui/Button";
import { Callout } from "../ui/Callout";
import { undo, useHistory } from "./draft";

export function UndoNotice() {
  const reason = useHistory((state) => state.reason);
  if (!reason) return null;
  return (
    <Callout
      tone="info"
      action={
        <>
          <Button small onClick={undo}>
            Undo
          </Button>
          <Button small variant="quiet" onClick={() => useHistory.setState({ reason: undefined })}>
            Dismiss
          </Button>
        </>
      }
    >
      {reason}
    </Callout>
  );
}
