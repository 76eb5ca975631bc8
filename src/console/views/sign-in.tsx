import type { VNode } from 'preact';
import { ApiError, call } from '../lib/api.js';
import { setAdminToken } from '../lib/session.js';
import { Field, Form, type Values } from '../parts/form.js';
import { Card, Logo, Page } from '../parts/shell.js';

const REFUSAL = 'That is not the admin token.';

async function signIn({ token = '' }: Values): Promise<void> {
  if (/[^!-~]/.test(token)) throw new Error(REFUSAL);
  await call('GET', '/directories', { token, query: { limit: 1 } }).catch((error: unknown) => {
    throw error instanceof ApiError && error.status === 401 ? new Error(REFUSAL) : error;
  });
  setAdminToken(token);
}

export function SignIn(): VNode {
  const hint = (
    <>
      It is <code>ADMIN_TOKEN</code>, or was printed at the first start. <code>muster token reset-admin</code> replaces
      a lost one.
    </>
  );
  return (
    <main class="tiny">
      <Logo />
      <Page title="Sign in">
        <Card>
          <Form submit="Sign in" onSubmit={signIn}>
            <Field label="Admin token" name="token" type="password" isRequired hint={hint} />
          </Form>
        </Card>
      </Page>
    </main>
  );
}
