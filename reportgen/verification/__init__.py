"""Checking a PDF from somebody else: its signatures, and that what it says follows from what it carries."""

from reportgen.verification.copy import clean_copy
from reportgen.verification.extract import extract_files
from reportgen.verification.outcome import Verification, describe
from reportgen.verification.verify import reasons_not_to_sign, verify

__all__ = ["Verification", "clean_copy", "describe", "extract_files", "reasons_not_to_sign", "verify"]
