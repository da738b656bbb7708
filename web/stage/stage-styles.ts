import { css } from "lit";

export const stageStyles = css`
  .stage {
    height: var(--stage-height, clamp(19rem, 46vh, 30rem));
  }
  .welcome {
    position: absolute;
    inset: 0;
    display: grid;
    place-content: center;
    justify-items: center;
    gap: 1rem;
    padding: 1rem;
    background: #14161fe0;
    text-align: center;
  }
  .welcome p {
    max-width: 26rem;
  }
  .welcome .row {
    justify-content: center;
  }
  .primary {
    min-height: 3.75rem;
    padding: 0 2.5rem;
    border-radius: 2rem;
    font-size: 1.25rem;
    font-weight: 600;
  }
  .transport {
    margin-top: 0.75rem;
  }
  descant-source-choice {
    flex: 4 1 24rem;
    min-width: 0;
  }
  .meters {
    flex: 1 1 9rem;
  }
`;
