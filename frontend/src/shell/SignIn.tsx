import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "../api/client";
import { queryClient } from "../api/queryClient";
import { TextField } from "../forms/TextField";
import { HelpLink } from "../help/HelpLink";
import { Button } from "../ui/Button";
import { sentence } from "../units/format";

export function SignIn() {
  const [key, setKey] = useState("");
  const signingIn = useMutation({
    mutationFn: () => api.POST("/api/v1/session", { body: { key: key.trim() } }),
    onSuccess: () => queryClient.invalidateQueries(),
  });
  return (
    <form
      className="card sign-in"
      onSubmit={(event) => {
        event.preventDefault();
        signingIn.mutate();
      }}
    >
      <h1>Sign in</h1>
      <p className="muted">
        This service is shared, so it needs a key. Whoever runs it can make you one with{" "}
        <code>nozzle keys create</code>. <HelpLink to="deployment#access">About keys</HelpLink>
      </p>
      <TextField
        label="API key"
        layout="stacked"
        type="password"
        value={key}
        onChange={setKey}
        error={signingIn.error ? sentence(signingIn.error.message) : undefined}
      />
      <Button type="submit" variant="primary" busy={signingIn.isPending} disabled={!key.trim()}>
        Sign in
      </Button>
    </form>
  );
}
