import { Info, LoaderCircle, type LucideIcon } from 'lucide-react';
import { Tooltip } from 'radix-ui';
import type { ComponentProps, ReactElement, ReactNode } from 'react';

interface ButtonProps extends ComponentProps<'button'> {
  /** One `primary` to a view. */
  readonly kind?: 'primary' | 'plain' | 'quiet' | 'danger';
  readonly icon?: LucideIcon;
  /** Its action is under way. It keeps the focus, but takes no clicks. */
  readonly busy?: boolean;
}

export function Button({
  kind = 'plain',
  icon: Icon,
  busy = false,
  onClick,
  children,
  ...rest
}: ButtonProps): ReactElement {
  return (
    <button
      type="button"
      className={`button button-${kind}`}
      aria-disabled={busy || undefined}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      {...rest}
    >
      {busy ? <LoaderCircle className="spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

function Tip({ text, children }: { readonly text: ReactNode; readonly children: ReactElement }): ReactElement {
  return (
    <Tooltip.Root>
      <Tooltip.Trigger asChild>{children}</Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content className="tooltip" sideOffset={4} collisionPadding={8}>
          {text}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}

interface IconButtonProps extends ComponentProps<'button'> {
  readonly icon: LucideIcon;
  readonly label: string;
}

export function IconButton({ icon: Icon, label, ...rest }: IconButtonProps): ReactElement {
  return (
    <Tip text={label}>
      <button type="button" className="icon-button" aria-label={label} {...rest}>
        <Icon />
      </button>
    </Tip>
  );
}

/** Says how a figure is computed, on hover or focus. */
export function Help({ about, children }: { readonly about: string; readonly children: ReactNode }): ReactElement {
  return (
    <Tip text={children}>
      <button type="button" className="help" aria-label={`About ${about}`}>
        <Info />
      </button>
    </Tip>
  );
}
