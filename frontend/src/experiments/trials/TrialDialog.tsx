import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { ErrorSummary } from "../../forms/ErrorSummary";
import { FormErrors } from "../../forms/FormErrors";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { refresh } from "../experiment";

interface Props {
  title: string;
  action: string;
  experimentId: string;
  onSave: () => Promise<unknown>;
  onClose: () => void;
  children: ReactNode;
}

/** A form that changes a trial. It stays open, with what was typed, until that is stored. */
export function TrialDialog({ title, action, experimentId, onSave, onClose, children }: Props) {
  const saving = useMutation({
    mutationFn: () => onSave().finally(() => refresh(experimentId)),
    onSuccess: onClose,
  });
  return (
    <Dialog title={title} onClose={onClose}>
      <form
        className="stack"
        noValidate
        onSubmit={(event) => {
          event.preventDefault();
          saving.mutate();
        }}
      >
        <FormErrors error={saving.error}>
          <div className="stack tight trial-fields">{children}</div>
          <ErrorSummary />
        </FormErrors>
        <footer>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" busy={saving.isPending}>
            {action}
          </Button>
        </footer>
      </form>
    </Dialog>
  );
}
