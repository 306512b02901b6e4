// SPDX-License-Identifier: MIT
// Sending a small form in one request.
import { attempt } from '../core/actions.js';
import { ApiError } from '../core/api.js';
import { useState } from '../core/view.js';

/**
 * Returns the refusal to show beside a field, and a function like attempt() that sets it.
 * @returns {[ApiError | null, (change: Promise<unknown>, done?: string) => Promise<void>]}
 */
export function useSubmit() {
  const [error, setError] = useState(/** @type {ApiError | null} */ (null));
  return [error, (change, done) => {
    change.then(() => setError(null), (reason) => setError(ApiError.from(reason)));
    return attempt(change, done);
  }];
}
