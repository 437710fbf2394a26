"""Keys on a smart card or another PKCS#11 token."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import pkcs11
from asn1crypto.x509 import Certificate
from pkcs11 import Attribute, ObjectClass, TokenFlag
from pkcs11.exceptions import AttributeTypeInvalid, PinIncorrect, PinInvalid, PinLenRange, PinLocked, PKCS11Error
from pyhanko.sign.pkcs11 import PKCS11Signer

from reportgen.problems import InputError, Place, Problem
from reportgen.signing.keys import required_mechanism


@dataclass(frozen=True)
class Card:
    """`module` is the card maker's PKCS#11 library. A label is needed only where there is a choice."""

    module: str
    token_label: str | None = None
    key_label: str | None = None


@contextmanager
def open_card(card: Card, ask_pin: Callable[[], str]) -> Iterator[PKCS11Signer]:
    """A signer that holds while the block runs. The PIN is tried once, since a few wrong ones lock a card."""
    place = Place(card.module)
    try:
        library = pkcs11.lib(card.module)
    except (PKCS11Error, RuntimeError, OSError) as error:
        message = "This cannot be loaded as a PKCS#11 library."
        hint = "Give the library that came with the card, such as opensc-pkcs11.so."
        raise InputError(Problem("card_library", message, place, hint)) from error
    try:
        tokens = [slot.get_token() for slot in library.get_slots(token_present=True)]
        ready = [(token.label, token) for token in tokens if token.flags & TokenFlag.TOKEN_INITIALIZED]
        token = _choose(ready, card.token_label, "token", "--token", place)
        has_pin_pad = token.flags & TokenFlag.PROTECTED_AUTHENTICATION_PATH
        pin = "" if has_pin_pad else ask_pin()
        with token.open(user_pin=pkcs11.PROTECTED_AUTH if has_pin_pad else pin) as session:
            yield _signer(session, card.key_label, pin, place)
    except (PinIncorrect, PinInvalid, PinLenRange) as error:
        hint = "Check it before you try again: a few wrong PINs lock a card."
        raise InputError(Problem("wrong_pin", "The card refused the PIN.", place, hint)) from error
    except PinLocked as error:
        raise InputError(Problem("pin_locked", "The card is locked.", place, "Ask its issuer to unlock it.")) from error
    except PKCS11Error as error:
        message = f"The card could not sign ({str(error) or type(error).__name__})."
        raise InputError(Problem("card_failed", message, place, "Check that it is in its reader.")) from error


def _signer(session: Any, label: str | None, pin: str, place: Place) -> PKCS11Signer:
    certificates = [
        (found[Attribute.ID], Certificate.load(found[Attribute.VALUE]))
        for found in session.get_objects({Attribute.CLASS: ObjectClass.CERTIFICATE})
    ]
    keys = list(session.get_objects({Attribute.CLASS: ObjectClass.PRIVATE_KEY, Attribute.SIGN: True}))
    key = _choose([(key.label, key) for key in keys], label, "signing key", "--key-label", place)
    # A card pairs a key with its certificate by id; their labels often differ.
    own = [certificate for identifier, certificate in certificates if identifier == key.id]
    if not own:
        message = f"The card has no certificate for the key '{key.label}'."
        raise InputError(Problem("card_incomplete", message, place, "Ask its issuer to load one."))
    return PKCS11Signer(
        session,
        signing_cert=own[0],
        key_id=key.id or None,
        key_label=key.label or None,
        ca_chain=[certificate for _, certificate in certificates if certificate.ca],
        # Few cards hash for ECDSA themselves, but all sign a finished hash.
        use_raw_mechanism=own[0].public_key.algorithm == "ec",
        signature_mechanism=required_mechanism(own[0]),
        base_sign_kwargs={"pin": pin} if _wants_pin_each_time(key) else None,
    )


def _wants_pin_each_time(key: Any) -> bool:
    """As the signing keys of PIV cards and YubiKeys do."""
    try:
        return bool(key[Attribute.ALWAYS_AUTHENTICATE])
    except AttributeTypeInvalid:
        return False


def _choose(labelled: list[tuple[str, Any]], label: str | None, thing: str, option: str, place: Place) -> Any:
    matches = [found for own_label, found in labelled if label in (None, own_label)]
    if len(matches) == 1:
        return matches[0]
    if not labelled:
        raise InputError(
            Problem("card_empty", f"No {thing} was found.", place, "Check that the card is in its reader.")
        )
    message = f"There is more than one {thing}." if matches else f"There is no {thing} labelled '{label}'."
    labels = ", ".join(sorted(f"'{own_label}'" for own_label, _ in labelled))
    raise InputError(Problem("card_choice", message, place, f"Choose with {option}: {labels}."))
